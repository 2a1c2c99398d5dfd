package dev.holdfast.ledger.catalog;

import dev.holdfast.platform.db.Conditions;
import java.time.Instant;
import java.util.Optional;

/**
 * The filters on what content is and whose it is. Empty fields match everything.
 *
 * @param name the start of one; it, the project and the tag match in any case
 * @param mediaType a whole type, or one such as {@code image/*}
 */
public record Search(
    Optional<String> owner,
    Optional<String> project,
    Optional<String> tag,
    Optional<String> name,
    Optional<String> mediaType,
    Optional<Instant> createdAfter,
    Optional<Instant> createdBefore) {

  Conditions conditions() {
    Optional<String> type = mediaType.map(Ownership::fold);
    return new Conditions()
        .and(owned("owner = ?"), owner)
        .and(owned("folded_project = ?"), project.map(Ownership::fold))
        .and(owned("folded_tags @> ARRAY[?::text]"), tag.map(Ownership::fold))
        .and(
            owned("folded_name >= ? AND folded_name < ? || chr(1114111)"),
            name.map(Ownership::fold))
        .and("media_type = ?", type.filter(it -> !it.endsWith("/*")))
        .and(
            "starts_with(media_type, ?)",
            type.filter(it -> it.endsWith("/*")).map(it -> it.replace("*", "")))
        .and("created_at > ?", createdAfter)
        .and("created_at < ?", createdBefore);
  }

  private static String owned(String condition) {
    return "cid IN (SELECT cid FROM ownership WHERE " + condition + ")";
  }
}
