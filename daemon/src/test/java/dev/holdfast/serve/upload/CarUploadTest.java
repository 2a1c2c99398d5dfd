package dev.holdfast.serve.upload;

import static dev.holdfast.serve.upload.Uploader.assertRefused;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Customer;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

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

  private void assertNothingKept(byte[] bytes, String why) {
    assertThat(assertRefused(uploader.car(bytes), 400, "INVALID_CAR")).contains(why);
    assertThat(stack.api().find(root.toString())).isEmpty();
    assertThat(stack.cluster().kubos()).noneMatch(node -> node.hasBlock(root.toString()));
  }
}
