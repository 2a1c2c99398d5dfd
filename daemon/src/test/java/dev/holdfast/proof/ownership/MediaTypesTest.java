package dev.holdfast.proof.ownership;

import static dev.holdfast.testchain.FaultProxy.any;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.storage.ipfs.Ipfs;
import dev.holdfast.storage.keeper.Storehouse;
import dev.holdfast.testchain.Kubo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class MediaTypesTest {
  @AutoClose private final Storehouse house = new Storehouse();

  @Test
  void everyRootGetsItsTypeInOneStepWhateverItsShapeButNotFromANodeInTrouble() {
    Kubo user = house.stack.outsider();
    byte[] pdf = ("%PDF-1.4\n" + UUID.randomUUID() + "x".repeat(20_000)).getBytes(UTF_8);
    var types = new LinkedHashMap<Cid, String>();
    types.put(Ipfs.endlessFile(user), "application/octet-stream");
    types.put(Cid.parse(user.add(pdf, "chunker=size-64")), "application/pdf");
    types.put(Cid.parse(user.add(pdf, "cid-version=1")), "application/pdf");
    types.put(Cid.parse(user.addDirectory(Map.of("a.pdf", pdf))), "inode/directory");
    types.keySet().forEach(house::pay);
    house.settle();
    var detection = new MediaTypes(house.books.jdbi(), house.stores().nodes().all().subList(0, 1));

    house.node.when(any()).refuse(500, "{\"Message\": \"datastore closed\"}");
    detection.step();
    types.keySet().forEach(root -> assertThat(typeOf(root)).isEmpty());

    house.heal();
    detection.step();
    types.forEach((root, type) -> assertThat(typeOf(root)).containsExactly(type));
  }

  private List<String> typeOf(Cid root) {
    return house.select(
        String.class,
        "SELECT media_type FROM content WHERE cid = ? AND media_type IS NOT NULL",
        root.toString());
  }
}
