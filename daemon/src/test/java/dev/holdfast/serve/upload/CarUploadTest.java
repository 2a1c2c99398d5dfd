package dev.holdfast.serve.upload;

import static dev.holdfast.serve.upload.Uploader.assertRefused;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Customer;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("stack")
class CarUploadTest {
  private final Stack stack = Stack.shared();
  private final Kubo outsider = stack.outsider();
  private final Uploader uploader = new Uploader(stack.api().http());
  private final byte[] page = randomBytes(100_000);
  private Cid root;
  private long size;
  private byte[] car;
  private List<Block> blocks;

  /** Its source forgets it, so that it can reach the service only by upload. */
  @BeforeEach
  void exportAFolder() throws IOException {
    String cid = outsider.addDirectory(Map.of("a/page", page, "copy", page), "chunker=size-2000");
    root = Cid.parse(cid);
    size = outsider.size(cid);
    car = Cars.export(outsider, cid);
    blocks = Cars.blocks(car);
    outsider.unpin(cid);
    outsider.call("block/rm", "arg=" + cid);
  }

  @Test
  void aCarIsStagedWithAQuote() {
    Reply reply = new Uploader(stack.gateway()).car(car).orFail();

    assertThat(reply.json().get("cid").asString()).isEqualTo(root.toString());
    assertThat(reply.json().get("state").asString()).isEqualTo("staged");
    assertThat(reply.json().at("/quote/size").asLong()).isEqualTo(size);
    assertThat(stack.gateway().get("/ipfs/" + root + "/copy").status()).isEqualTo(404);
  }

  @Test
  void version2InAnyOrderIsTakenWithoutItsStrays() throws IOException {
    byte[] stray = randomBytes(100);
    var mixed = new ArrayList<>(blocks);
    mixed.addAll(List.of(blocks.getLast(), new Block(Cid.of(Codec.RAW, stray), stray)));
    Collections.shuffle(mixed, new Random(1));

    Reply reply = uploader.car(Cars.version2(Cars.of(root, mixed))).orFail();

    assertThat(reply.json().get("size").asLong()).isEqualTo(size);
    assertThat(stack.cluster().kubos())
        .anyMatch(node -> node.pins().contains(root.toString()))
        .noneMatch(node -> node.hasBlock(Cid.of(Codec.RAW, stray).toString()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks-labelled-raw.car", "placeholder-root.car"})
  void aFolderIsFoundHoweverItsCarIsLabelled(String name) throws IOException {
    var file = Directories.checkout().resolve("daemon/src/test/resources/upload/" + name);

    var answer = uploader.car(Files.readAllBytes(file)).orFail().json();

    assertThat(answer.get("cid").asString())
        .isEqualTo("bafybeiczc7ajm4vlcajy4zhrh5sqiyuvmfasfk2fbzltyvjz2hm7qkuvka");
    assertThat(answer.get("size").asLong()).isEqualTo(102 + 6 + 7);
  }

  @Test
  void oneCopyOfABlockServesLinksUnderTwoCodecs() throws IOException {
    Cid asRaw = Cid.fromParts(Codec.RAW, root.multihash());
    String both = outsider.dagPut("[{\"/\":\"%s\"},{\"/\":\"%s\"}]".formatted(asRaw, root));
    blocks.add(new Block(Cid.parse(both), outsider.call("block/get", "arg=" + both).body()));

    Reply reply = uploader.car(Cars.of(Cid.parse(both), blocks)).orFail();

    assertThat(reply.json().get("size").asLong())
        .isEqualTo(size + blocks.getFirst().bytes().length + blocks.getLast().bytes().length);
  }

  @Test
  void aCarThatNamesNoRootMustHoldJustOneDag() throws IOException {
    Cid placeholder = Cid.parse("bafkqaaa");
    byte[] noRoots = HexFormat.of().parseHex("11a265726f6f7473806776657273696f6e01");
    byte[] stray = randomBytes(100);
    var mixed = new ArrayList<>(blocks);
    mixed.add(new Block(Cid.of(Codec.RAW, stray), stray));
    Collections.shuffle(blocks, new Random(1));
    byte[] whole = Cars.of(placeholder, blocks);
    byte[] rootless = Arrays.copyOfRange(whole, whole[0] + 1 - noRoots.length, whole.length);
    System.arraycopy(noRoots, 0, rootless, 0, noRoots.length);

    assertNothingKept(Cars.of(placeholder, mixed), "names no root");
    assertThat(stagedAs(whole)).isEqualTo(root);
    assertThat(stagedAs(rootless)).isEqualTo(root);
    assertThat(stagedAs(Cars.of(placeholder, List.of()))).isEqualTo(placeholder);
  }

  @Test
  void gitObjectsAndSignedBlocksAreTaken() throws IOException {
    String who = " A <a@example.org> 1 +0000\n";
    String people = "author" + who + "committer" + who + "\nWords\n";
    String blob = git("blob", new String(page, ISO_8859_1));
    String tree =
        git("tree", "100644 a b\0" + new String(HexFormat.of().parseHex(blob), ISO_8859_1));
    String first = git("commit", "tree " + tree + "\n" + people);
    String second = git("commit", "tree " + git("tree", "") + "\nparent " + first + "\n" + people);
    String tag =
        git("tag", "object " + second + "\ntype commit\ntag v1\ntagger" + who + "\nWords\n");
    byte[] jws =
        HexFormat.of()
            .parseHex(
                "a2677061796c6f6164581801781114%s6a7369676e61747572657381a1697369676e61747572654101"
                    .formatted(tag));
    String signed = outsider.blockPut(jws, "cid-codec=dag-jose");

    Reply reply = uploader.car(Cars.export(outsider, signed)).orFail();

    assertThat(reply.json().get("size").asLong())
        .isEqualTo(outsider.size(signed))
        .isGreaterThan(page.length);
    stack.evm().pay(signed, new BigInteger(reply.json().at("/quote/amounts/0/amount").asString()));
    assertThat(stack.awaitPinned(signed).size()).isEqualTo(outsider.size(signed));
  }

  @Test
  void aCarThatIsTooDeepReachesNoNode() throws IOException {
    List<Block> chain = Cars.chain(4097, 1);
    String top = chain.getFirst().cid().toString();

    Reply reply = uploader.car(Cars.of(Cid.parse(top), chain));

    assertThat(assertRefused(reply, 413, "TOO_LARGE")).contains("4096 levels");
    assertThat(stack.cluster().kubos()).noneMatch(node -> node.hasBlock(top));
  }

  @Test
  void aMissingBlockIsNamed() throws IOException {
    Block missing = blocks.remove(7);

    assertNothingKept(Cars.of(root, blocks), missing.cid() + " is missing");
    assertNothingKept(Cars.of(root, List.of()), root + " is missing");
  }

  @Test
  void aWrongHashIsNamed() throws IOException {
    blocks.get(7).bytes()[20] ^= 1;

    assertNothingKept(Cars.of(root, blocks), blocks.get(7).cid() + " does not match");
  }

  @Test
  void whatIsNoWholeCarIsRefused() {
    assertNothingKept(new byte[0], "empty");
    assertNothingKept("<html>not a CAR</html>".getBytes(UTF_8), "not a CAR");
    assertNothingKept(Arrays.copyOf(car, car.length - 1), "middle of a block");
    assertNothingKept(Arrays.copyOf(Cars.version2(car), car.length), "cut short");
    assertRefused(uploader.send("POST", "/v1/car", Uploader.file(car)), 415, "INVALID_UPLOAD");
  }

  @Test
  void aBlockThatIpfsCannotDecodeIsRefused() throws IOException {
    byte[] twoValues = {1, 2};
    var block = new Block(Cid.of(Codec.DAG_CBOR, twoValues), twoValues);

    assertRefused(uploader.car(Cars.of(block.cid(), List.of(block))), 400, "INVALID_UPLOAD");
    assertThat(stack.api().find(block.cid().toString())).isEmpty();
  }

  @Test
  void aCarCanComeByTus() {
    String good = uploader.begin(car.length, "filetype", "application/vnd.ipld.car");
    String bad = uploader.begin(100, "filetype", "application/vnd.ipld.car");

    assertThat(uploader.patch(good, 0, car).header("X-Holdfast-Cid")).isEqualTo(root.toString());
    assertRefused(uploader.patch(bad, 0, Arrays.copyOf(car, 100)), 400, "INVALID_CAR");
    assertThat(uploader.send("HEAD", bad).status()).isEqualTo(404);
  }

  @Test
  void withATokenAndABalanceTheAnswerIsPinnedContent() {
    var customer = new Customer();
    var thinClient = new Uploader(stack.gateway());
    String[] token = Customer.bearer(customer.token());
    assertThat(thinClient.car(car, Customer.bearer("wrong")).status()).isEqualTo(401);
    assertRefused(thinClient.car(car, token), 409, "INSUFFICIENT_FUNDS");
    customer.deposit(Customer.PLENTY).funded();

    var answer = thinClient.car(car, token).orFail().json();

    assertThat(answer.get("state").asString()).isEqualTo("pinned");
    assertThat(stack.gateway().get("/ipfs/" + root + "/a/page").body()).isEqualTo(page);
    customer.delete(answer.get("requestid").asString()).orFail();
  }

  /** Stores an object at the outsider, and returns git's name for it. */
  private String git(String type, String body) {
    byte[] object = (type + " " + body.length() + "\0" + body).getBytes(ISO_8859_1);
    Cid cid = Cid.parse(outsider.blockPut(object, "cid-codec=git-raw", "mhtype=sha1"));
    return HexFormat.of().formatHex(cid.multihash(), 2, 22);
  }

  private Cid stagedAs(byte[] bytes) {
    return Cid.parse(uploader.car(bytes).orFail().json().get("cid").asString());
  }

  private void assertNothingKept(byte[] bytes, String why) {
    assertThat(assertRefused(uploader.car(bytes), 400, "INVALID_CAR")).contains(why);
    assertThat(stack.api().find(root.toString())).isEmpty();
    assertThat(stack.cluster().kubos()).noneMatch(node -> node.hasBlock(root.toString()));
  }
}
