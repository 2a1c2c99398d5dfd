/**
 * Checks by sampling that replicas and archives hold what the database says, and has the keeper
 * repair what they do not.
 */
@NullMarked
package dev.holdfast.storage.audit;

import org.jspecify.annotations.NullMarked;
