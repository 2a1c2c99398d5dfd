/**
 * What knows nothing of Holdfast: CIDs, DAGs, the database, HTTP, configuration and scheduling. It
 * calls no other area.
 */
package dev.holdfast.platform;
