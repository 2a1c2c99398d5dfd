package dev.holdfast.platform.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.testchain.Postgres;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class ColumnsTest {
  private static final List<String> PIECES =
      List.of("\\", "\t", "\n", "\r", "\\N", "\\.", "N", ".", "'", "\"", ",", " ", "é", "😀");

  private final Handle db = Jdbi.open(Postgres.shared().newDatabase());

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void anyTextIsCopiedAsItIs() {
    var random = new Random(14);
    List<String> texts =
        IntStream.range(0, 2_050)
            .mapToObj(
                n ->
                    n % 50 == 0
                        ? null
                        : random
                            .ints(random.nextInt(5), 0, PIECES.size())
                            .mapToObj(PIECES::get)
                            .collect(Collectors.joining()))
            .toList();
    db.execute("CREATE TABLE note (id serial, text text)");

    new Columns<>(texts).with("text", text -> text).copyInto(db, "note");

    assertThat(db.select("SELECT text FROM note ORDER BY id").mapTo(String.class).list())
        .isEqualTo(texts);
  }

  @Test
  void aCopyThatFailsStoresNothingAndLeavesTheSessionUsable() {
    List<Integer> numbers = IntStream.range(0, 500).boxed().toList();
    db.execute("CREATE TABLE number (n integer UNIQUE)");

    assertThatThrownBy(() -> new Columns<>(numbers).with("n", n -> n % 400).copyInto(db, "number"))
        .hasMessageContaining("duplicate key");
    assertThatThrownBy(
            () ->
                new Columns<>(numbers).with("n", n -> numbers.get(n + 100)).copyInto(db, "number"))
        .isInstanceOf(IndexOutOfBoundsException.class);

    assertThat(db.select("SELECT count(*) FROM number").mapTo(int.class).one()).isZero();
  }
}
