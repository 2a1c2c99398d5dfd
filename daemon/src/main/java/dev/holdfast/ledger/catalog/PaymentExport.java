package dev.holdfast.ledger.catalog;

import dev.holdfast.ledger.journal.Payment;
import dev.holdfast.ledger.journal.Payments;
import dev.holdfast.platform.http.Json;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Streams all payments with the fields that the API gives them. */
public record PaymentExport(Payments payments, PrintWriter out) {

  public void json() {
    var separator = new AtomicReference<>("\n");
    out.print('[');
    payments.forEach(
        payment -> out.print(separator.getAndSet(",\n") + Json.MAPPER.writeValueAsString(payment)));
    out.println("\n]");
  }

  public void csv() {
    List<String> columns =
        Stream.of(Payment.class.getRecordComponents())
            .map(field -> field.getName().equals("isFinal") ? "final" : field.getName())
            .toList();
    row(columns.stream());
    payments.forEach(
        payment -> {
          JsonNode fields = Json.MAPPER.valueToTree(payment);
          row(
              columns.stream()
                  .map(column -> fields.hasNonNull(column) ? fields.path(column).asString() : ""));
        });
  }

  private void row(Stream<String> cells) {
    out.print(cells.map(PaymentExport::cell).collect(Collectors.joining(",", "", "\r\n")));
  }

  /** Quoted as RFC 4180 asks. An apostrophe keeps a spreadsheet from running a payer's text. */
  static String cell(String text) {
    String inert = text.matches("(?s)\\s*[=+\\-@].*") ? "'" + text : text;
    return inert.matches("(?s).*[\",;\r\n].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
