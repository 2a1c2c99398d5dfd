package dev.holdfast.proof.certificate;

import static dev.holdfast.proof.certificate.Desk.column;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.http.Json;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class OwnershipTest {
  private final Stack stack = Stack.shared();
  private final Desk desk = new Desk(stack.daemon(), stack.database());

  @Test
  void anOwnerLabelsVersionsAndTransfersContentThatSearchThenFinds() {
    Evm first = stack.evm().newPayer();
    Evm second = stack.evm().newPayer();
    String unique = UUID.randomUUID().toString();
    String cid =
        stack.outsider().toV1(stack.outsider().add(("%PDF-1.4\n" + unique).getBytes(UTF_8)));
    String next = Cid.of(Codec.RAW, randomBytes(10)).toString();
    first.pay(cid, forDays(1));
    stack.awaitPinned(cid);
    first.wallet().send(first.certificates().registerContent(cid));
    first.wallet().send(first.certificates().linkVersion(next, cid));
    desk.await(
        "/v1/content/" + next + "/ownership", it -> it.path("previous").asString("").equals(cid));
    var labels =
        Map.of(
            "name",
            "Ärger " + unique,
            "project",
            "P" + unique,
            "tags",
            List.of("T" + unique, "t" + unique));

    assertThat(label(second, cid, labels).status()).isEqualTo(403);
    assertThat(label(first, cid, labels).orFail().json().get("tags")).hasSize(1);

    desk.await(
        "/v1/content/" + cid, it -> it.path("mediaType").asString("").equals("application/pdf"));
    String owned = "owner=" + first.wallet().address().toLowerCase(Locale.ROOT);
    for (String query :
        List.of(
            owned,
            "project=p" + unique,
            "tag=t" + unique,
            "name=%C3%A4rger+" + unique.substring(0, 8),
            owned + "&mediaType=application/*&createdAfter=2020-01-01T00:00:00Z")) {
      assertThat(search(query)).as(query).containsExactly(cid);
    }
    for (String query :
        List.of("mediaType=image/png", "name=%25", "createdBefore=2020-01-01T00:00:00Z")) {
      assertThat(search(owned + "&" + query)).as(query).isEmpty();
    }

    first.wallet().send(first.certificates().transferContent(cid, second.wallet().address()));
    desk.await(
        "/v1/content/" + cid,
        it -> it.at("/ownership/owner").asString("").equalsIgnoreCase(second.wallet().address()));
    assertThat(search(owned)).isEmpty();
    assertThat(label(first, cid, labels).status()).isEqualTo(403);
    assertThat(desk.history(cid))
        .contains("paid", "pinned")
        .containsSubsequence("transferred", "versioned", "registered");
    assertThat(desk.history(next)).containsExactly("versioned", "registered");
  }

  private List<String> search(String query) {
    return column(stack.api().get("/v1/content?" + query).orFail().json().get("results"), "cid");
  }

  private Reply label(Evm caller, String cid, Object labels) {
    return stack
        .api()
        .http()
        .send(
            "PUT",
            "/v1/content/" + cid + "/labels",
            RequestBody.create(Json.MAPPER.writeValueAsBytes(labels)),
            "Authorization",
            "Bearer " + desk.token(caller.wallet().address(), Scope.PINS_WRITE));
  }
}
