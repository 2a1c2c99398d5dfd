package dev.holdfast.proof.ownership;

import static dev.holdfast.platform.http.LimitClass.API;
import static io.javalin.http.HandlerType.PUT;

import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.ledger.catalog.Ownership;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.JsonBody;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Scope;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;

/** A CID's owner, and the labels that only the owner may set. */
public record OwnershipRoutes(Jdbi jdbi, Authenticator authenticator) implements Routes {
  private static final int MOST_TAGS = 32;

  @Override
  public void addTo(Router routes) {
    routes.get(
        "/v1/content/{cid}/ownership", API, request -> request.json(ownership(cid(request))));
    routes.add(
        PUT,
        "/v1/content/{cid}/labels",
        API,
        authenticator.requiring(Scope.PINS_WRITE, this::label));
  }

  private void label(Context request, Wallet caller) throws IOException {
    String cid = cid(request);
    var body = JsonBody.of(request, 32 << 10);
    Optional<String> name =
        body.optional("name", text -> label(text, 255)).filter(it -> !it.isEmpty());
    Optional<String> project =
        body.optional("project", text -> label(text, 100)).filter(it -> !it.isEmpty());
    List<String> tags = body.texts("tags", OwnershipRoutes::tags).orElse(List.of());
    String owner = ownership(cid).owner();
    if (!owner.equals(caller.address())) {
      throw new HttpError(403, "FORBIDDEN", "Only the owner, " + owner + ", can label this CID.");
    }
    jdbi.useHandle(
        db ->
            db.createUpdate(
                    """
                INSERT INTO content_label VALUES (:cid, :name, :project, :tags, :foldedName, :foldedProject, :foldedTags)
                ON CONFLICT (cid) DO UPDATE SET name = :name, project = :project, tags = :tags,
                  folded_name = :foldedName, folded_project = :foldedProject, folded_tags = :foldedTags
                """)
                .bind("cid", cid)
                .bind("name", name.orElse(null))
                .bind("project", project.orElse(null))
                .bindArray("tags", String.class, tags)
                .bind("foldedName", name.map(Ownership::fold).orElse(null))
                .bind("foldedProject", project.map(Ownership::fold).orElse(null))
                .bindArray("foldedTags", String.class, tags.stream().map(Ownership::fold).toList())
                .execute());
    request.json(ownership(cid));
  }

  private Ownership ownership(String cid) {
    return Optional.ofNullable(jdbi.withHandle(db -> Ownership.of(db, List.of(cid))).get(cid))
        .orElseThrow(
            () ->
                new HttpError(
                    404,
                    "NOT_REGISTERED",
                    "Nobody has registered this CID. If you have just done so, try again once the transaction is confirmed."));
  }

  private static String cid(Context request) {
    return Cid.parse(request.pathParam("cid")).toString();
  }

  private static List<String> tags(List<String> given) {
    if (given.size() > MOST_TAGS) {
      throw new IllegalArgumentException("give at most " + MOST_TAGS);
    }
    var seen = new HashSet<>(Set.of(""));
    return given.stream()
        .map(tag -> label(tag, 64))
        .filter(tag -> seen.add(Ownership.fold(tag)))
        .toList();
  }

  private static String label(String given, int longest) {
    String text = given.strip();
    if (text.codePointCount(0, text.length()) > longest
        || text.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException("write one line of at most " + longest + " characters");
    }
    return text;
  }
}
