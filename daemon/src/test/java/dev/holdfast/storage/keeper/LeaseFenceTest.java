package dev.holdfast.storage.keeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.holdfast.ledger.bookkeeper.Books;
import dev.holdfast.ledger.content.ArchiveRecords;
import dev.holdfast.ledger.content.History;
import dev.holdfast.ledger.content.Maintenance;
import dev.holdfast.ledger.content.MeasuredCar;
import dev.holdfast.ledger.content.MemberRecords;
import dev.holdfast.ledger.content.Observations;
import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.ReleaseRecords;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.ledger.policy.Reason;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A worker that was presumed dead, and wakes up after its task has passed to another. */
@Tag("stack")
class LeaseFenceTest {
  private static final Cid MEMBER = Cid.parse(Books.newCid());
  private static final Cid ROOT = Cid.parse(Books.newCid());
  private static final Instant LAPSED = Instant.EPOCH;
  @AutoClose private static final Books books = new Books();
  private static final Tasks tasks = new Tasks(books.jdbi());
  private static final Records records = new Records(books.jdbi(), new SimpleMeterRegistry());
  private static final BlockIndex index = new BlockIndex(books.jdbi());

  /** By the name of the method. Each changes something of the root that {@link #halfKept} makes. */
  static Stream<Named<Consumer<Task>>> writes() {
    Observations progress = records.progress();
    return Stream.of(
        write("storing", progress::storing),
        write("failed", task -> progress.failed(task, 1, Reason.TOO_LATE)),
        write("note", task -> progress.note(task, History.Kind.FETCHED, "Fetched.")),
        write("sized", task -> progress.sized(task, 7)),
        write("salvaged", task -> progress.salvaged(task, "disk")),
        write("mended", task -> progress.mended(task, "node")),
        write(
            "kept", task -> progress.kept(task, progress.order(task), 3, Set.of(), Instant.EPOCH)),
        write("copyLost", task -> records.archives().copyLost(task, "disk", false)),
        write("toppedUp", task -> records.archives().toppedUp(task, true)),
        write("forgetCar", records.archives()::forgetCar),
        write(
            "archived",
            task ->
                records
                    .archives()
                    .archived(
                        task, new MeasuredCar(7, 1, 99, "other", false), List.of("bucket"), true)),
        write("members", task -> records.members().members(task, List.of(MEMBER))),
        write("notADescriptor", task -> records.members().notADescriptor(task, "it is a folder")),
        write("withdrawn", task -> records.releases().withdrawn(task, true)),
        write("releaseReplicas", task -> records.releases().releaseReplicas(task, LAPSED)),
        write("releaseArchives", task -> records.releases().releaseArchives(task, LAPSED)),
        write("released", records.releases()::released),
        write(
            "writer",
            task -> index.writer(task).accept(List.of(new BlockIndex.Entry(ROOT, 200, 7)))),
        write("forget", index::forget),
        write("renew", task -> tasks.renew(List.of(task))),
        write("postpone", task -> tasks.postpone(task, Duration.ofHours(1), "it failed")),
        write("finish", task -> tasks.finish(task, false)),
        write("pauses", LeaseFenceTest::pause));
  }

  @BeforeEach
  void halfKept() {
    books.execute("TRUNCATE content, keeper_task, block CASCADE");
    books.execute(
        """
        INSERT INTO content (cid, review_at, lapsed_at, archived, replicas, top_up, damaged_nodes, car_length, car_sha256)
        VALUES (?, NULL, ?, true, 2, true, '{node}', 100, 'hash')
        """,
        ROOT.toString(),
        LAPSED);
    books.execute("INSERT INTO archive_copy SELECT id, 'disk', now(), 100 FROM content");
    books.execute(
        "INSERT INTO block SELECT id, 90, 10, 85, ? FROM content", (Object) ROOT.multihash());
    books.execute("INSERT INTO keeper_task (content_id, due_at) SELECT id, now() FROM content");
    books.execute("INSERT INTO content (cid, review_at) VALUES (?, NULL)", MEMBER.toString());
  }

  @ParameterizedTest
  @MethodSource("writes")
  void onlyTheWorkerThatHoldsTheLeaseCanWrite(Consumer<Task> write) {
    Task presumedDead = tasks.claimFresh(1).getFirst();
    books.execute("UPDATE keeper_task SET leased_until = now() - interval '1 s'");
    Task successor = tasks.claimFresh(1).getFirst();
    List<String> before = everything();

    Throwable refusal = catchThrowable(() -> write.accept(presumedDead));

    assertThat(everything()).isEqualTo(before);
    if (refusal != null) {
      assertThat(refusal).isInstanceOf(Outage.class).hasMessage("another worker has taken over");
    }
    write.accept(successor);
    assertThat(everything()).isNotEqualTo(before);
  }

  /** What a release does next cannot be undone, so it must not take a lost lease for a yes. */
  @Test
  void aReleaseIsToldToStop() {
    Task presumedDead = tasks.claimFresh(1).getFirst();
    tasks.seize(presumedDead.contentId());

    assertThat(records.releases().releaseReplicas(presumedDead, LAPSED)).isFalse();
    assertThat(records.releases().releaseArchives(presumedDead, LAPSED)).isFalse();
    assertThatThrownBy(() -> index.forget(presumedDead)).isInstanceOf(Outage.class);
  }

  @Test
  void noWriteIsLeftOutAbove() {
    Stream<String> takingATask =
        Stream.of(
                Observations.class,
                ArchiveRecords.class,
                MemberRecords.class,
                ReleaseRecords.class,
                BlockIndex.class,
                Tasks.class,
                Maintenance.class)
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .filter(method -> !Modifier.isPrivate(method.getModifiers()))
            .filter(method -> List.of(method.getParameterTypes()).contains(Task.class))
            .map(Method::getName)
            .filter(name -> !name.equals("order"));

    assertThat(takingATask).isSubsetOf(writes().map(Named::getName).toList());
  }

  private static void pause(Task task) {
    books.execute("UPDATE maintenance SET until = now() + interval '1 hour'");
    var _ = new Maintenance(books.jdbi()).pauses(task);
    books.execute("UPDATE maintenance SET until = 'epoch'");
  }

  private static Named<Consumer<Task>> write(String name, Consumer<Task> write) {
    return Named.of(name, write);
  }

  /** All but the request for a review, which anyone may make. */
  private static List<String> everything() {
    return Stream.of(
            "content", "keeper_task", "archive_copy", "block", "content_member", "content_history")
        .flatMap(
            table ->
                books
                    .jdbi()
                    .withHandle(
                        db ->
                            db.select(
                                    "SELECT (to_jsonb(t) - 'review_at')::text FROM "
                                        + table
                                        + " t ORDER BY 1")
                                .mapTo(String.class)
                                .list())
                    .stream())
        .toList();
  }
}
