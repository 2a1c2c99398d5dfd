/**
 * The durable copy: one plain CARv1 per root, named {@code <cid>.car}, in an S3 bucket or a
 * directory.
 */
@NullMarked
package dev.holdfast.storage.archive;

import org.jspecify.annotations.NullMarked;
