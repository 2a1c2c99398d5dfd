package dev.holdfast.serve.upload;

import static dev.holdfast.serve.upload.Uploader.assertRefused;
import static dev.holdfast.serve.upload.Uploader.form;
import static dev.holdfast.serve.upload.Uploader.lines;
import static dev.holdfast.serve.upload.Uploader.output;
import static dev.holdfast.serve.upload.Uploader.root;
import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forSeconds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("stack")
class AddTest {
  private final Stack stack = Stack.shared();
  private final Kubo outsider = stack.outsider();
  private final Uploader uploader = new Uploader(stack.api().http());
  @TempDir Path folder;

  @Test
  void aFileFromCurlIsHeldUnservedUntilItsQuoteIsPaid() throws IOException {
    byte[] photo = randomBytes(700_000);
    Files.write(folder.resolve("photo.png"), photo);

    var curl = Command.of("curl", "-sS", "--noproxy", "*", "-F", "file=@photo.png").in(folder);
    JsonNode reply = Json.MAPPER.readTree(output(curl.with(stack.api().url() + "/api/v0/add")));
    String cid = reply.get("Hash").asString();

    assertThat(reply.get("Name").asString()).isEqualTo("photo.png");
    assertThat(Instant.parse(reply.get("StagedUntil").asString()))
        .isBetween(Instant.now().plusSeconds(3400), Instant.now().plusSeconds(3600));
    assertThat(stack.api().content(cid).state()).isEqualTo("staged");
    assertThat(stack.gateway().get("/ipfs/" + cid).status()).isEqualTo(404);

    stack.evm().pay(cid, new BigInteger(reply.at("/Quote/amounts/0/amount").asString()));
    var content = stack.awaitPinned(cid);

    assertThat(content.size()).isEqualTo(reply.at("/Quote/size").asLong());
    assertThat(Duration.between(content.payments().getFirst().time(), content.paidUntil()))
        .isEqualTo(Duration.ofDays(30));
    assertThat(stack.gateway().get("/ipfs/" + cid).body()).isEqualTo(photo);
    assertThat(lines(uploader.add(photo, "")).getLast().get("State").asString())
        .isEqualTo("pinned");
  }

  @Test
  void anUploadThatWasPaidForExpiresAsAnyContentDoes() {
    var reply = uploader.add(randomBytes(1000), "");
    stack.evm().pay(root(reply), forSeconds(1).amountFor(65_536));

    stack.awaitState(root(reply), "expired");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cid-version=0",
        "cid-version=1&wrap-with-directory=true",
        "raw-leaves=true&trickle=true&chunker=size-4096",
        "hash=blake2b-256&chunker=rabin-1024-4096-8192&max-file-links=8",
        "inline=true&inline-limit=64&chunker=size-299990&cid-base=base36",
        "mode=420&mtime=1700000000"
      })
  void optionsGiveWhatKuboGives(String options) {
    byte[] content = randomBytes(300_000);

    JsonNode ours = lines(uploader.add(content, options)).getLast();

    String theirs = outsider.add(content, options.split("&"));
    assertThat(ours.get("Hash").asString()).isEqualTo(theirs);
    assertThat(ours.at("/Quote/size").asLong()).isEqualTo(outsider.size(theirs));
  }

  @Test
  void foldersNestOnlySoDeep() {
    var file = RequestBody.create(randomBytes(10));
    var deepest = form().addFormDataPart("file", "d%2F".repeat(128) + "file", file).build();
    var deeper = form().addFormDataPart("file", "d%2F".repeat(129) + "file", file).build();

    assertThat(lines(uploader.send("POST", "/api/v0/add", deepest))).hasSize(129);
    assertThat(assertRefused(uploader.send("POST", "/api/v0/add", deeper), 413, "TOO_LARGE"))
        .contains("128 folders");
  }

  @Test
  void theIpfsCommandAddsAFolderAtTheGatewaysOrigin() throws IOException {
    Path site = site();

    String ours = output(ipfs(stack.gateway().url()).with("add", "-r", site));

    assertThat(ours)
        .contains("site/日本語 a+b%20.txt")
        .isEqualTo(output(ipfs(outsider.rpcUrl()).with("add", "-r", "--only-hash", site)));
    assertThatThrownBy(() -> output(ipfs(stack.api().url()).with("add", "-r", "--nocopy", site)))
        .hasMessageContaining("nocopy: this service does not take that option");
  }

  @Test
  void pinUploadsAFolderAndPaysForItInAnyLocale() throws IOException {
    Path site = site();
    Cli cli = Cli.of(stack.daemon()).as(stack.evm().newPayer().wallet()).env("LC_ALL", "C");

    Cli.Run run = cli.run("pin", site, "--days", "2", "--json").orFail();

    String cid = output(ipfs(outsider.rpcUrl()).with("add", "-rQ", "--only-hash", site));
    assertThat(run.err()).contains("100%", "Uploaded as " + cid, "1 hidden");
    assertThat(run.json().get("state").asString()).isEqualTo("pinned");
    assertThat(stack.gateway().get("/ipfs/" + cid + "/日本語%20a+b%2520.txt").text()).isEqualTo("hi");
  }

  @Test
  void pinSaysThatAPathIsMissing() {
    Cli.Run run = Cli.of(stack.daemon()).run("pin", "photos/cat.png", "--days", "2");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("no file or folder 'photos/cat.png'");
  }

  @Test
  void eachFileOutsideADirectoryIsARootAndKeepsItsName() {
    var body =
        form()
            .addFormDataPart("file", "žluťoučký 🐎.txt", RequestBody.create(randomBytes(10)))
            .addFormDataPart("file", "dir/inner", RequestBody.create(randomBytes(10)))
            .build();

    List<JsonNode> lines = lines(uploader.send("POST", "/api/v0/add?days=0.5", body));

    assertThat(lines)
        .extracting(line -> line.get("Name").asString() + " " + line.at("/Quote/seconds").asInt(0))
        .containsExactly("žluťoučký 🐎.txt 43200", "dir/inner 0", "dir 43200");
  }

  @Test
  void aReplyLargerThanAnySocketBufferDoesNotStallTheUpload() {
    var body = form();
    for (int i = 0; i < 1500; i++) {
      body.addFormDataPart("file", "d".repeat(12_000) + "/" + i, RequestBody.EMPTY);
    }

    assertThat(lines(uploader.send("POST", "/api/v0/add", body.build()))).hasSize(1501);
  }

  @Test
  void onlyHashKeepsNothing() {
    JsonNode line = lines(uploader.add(randomBytes(100), "only-hash=true")).getLast();

    assertThat(stack.api().find(line.get("Hash").asString())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nocopy=true",
        "to-files=/x",
        "fscache",
        "max-file-links=1",
        "chunker=x",
        "days=0"
      })
  void otherOptionsAreRefusedByName(String option) {
    var reply = uploader.add(randomBytes(10), option);

    assertThat(assertRefused(reply, 400, "INVALID_PARAMETER"))
        .startsWith(option.split("=")[0])
        .isEqualTo(reply.json().get("Message").asString());
  }

  @Test
  void aBrokenFormIsRefusedAndNothingOfItIsStaged() {
    String text = "cut short " + System.nanoTime();
    String cut = "--b\r\nContent-Disposition: form-data; name=file; filename=f\r\n\r\n" + text;
    var type = MediaType.get("multipart/form-data; boundary=b");

    for (String body : List.of(cut, "", "--b--\r\n")) {
      var reply = uploader.send("POST", "/api/v0/add", RequestBody.create(body, type));
      assertRefused(reply, 400, "INVALID_UPLOAD");
    }
    assertRefused(uploader.send("POST", "/api/v0/add", RequestBody.EMPTY), 415, "INVALID_UPLOAD");
    assertRefused(uploader.add(randomBytes(10), "hash=md5"), 400, "INVALID_UPLOAD");
    assertThat(stack.api().find(outsider.add(text.getBytes(UTF_8), "only-hash=true"))).isEmpty();
  }

  private Command ipfs(String url) {
    return Command.of(Tools.ipfs(), "--api", "/ip4/127.0.0.1/tcp/" + URI.create(url).getPort())
        .env("IPFS_PATH", outsider.repository());
  }

  /** Named through a URI, because this JVM's locale may be ASCII. */
  private Path site() throws IOException {
    Path site = Files.createDirectories(folder.resolve("site"));
    Files.createDirectories(site.resolve("css/empty"));
    Files.write(site.resolve("css/large.bin"), randomBytes(600_000));
    Files.write(site.resolve("css.txt"), new byte[0]);
    Files.writeString(site.resolve(".env"), "left out");
    Path odd = Path.of(URI.create(site.toUri() + "%E6%97%A5%E6%9C%AC%E8%AA%9E%20a+b%2520.txt"));
    Files.writeString(odd, "hi");
    Files.createSymbolicLink(site.resolve("link"), odd.getFileName());
    Files.createSymbolicLink(site.resolve("css/up"), Path.of("../css"));
    return site;
  }
}
