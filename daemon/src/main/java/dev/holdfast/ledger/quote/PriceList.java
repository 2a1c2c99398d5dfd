package dev.holdfast.ledger.quote;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.platform.runtime.Outage;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Each chain's terms, read at most every few seconds however many ask. */
public final class PriceList {
  private static final Logger LOG = LoggerFactory.getLogger(PriceList.class);

  private final List<PayableSource> chains;
  private final LoadingCache<PayableSource, Optional<Terms>> terms =
      Caffeine.newBuilder()
          .expireAfter(
              Expiry.writing(
                  (PayableSource _, Optional<Terms> read) ->
                      Duration.ofSeconds(read.isPresent() ? 5 : 1)))
          .build(PriceList::read);

  private volatile Set<String> retired = Set.of();

  public PriceList(List<? extends PayableSource> chains) {
    this.chains = List.copyOf(chains);
  }

  public List<PayableSource> chains() {
    return chains;
  }

  /** Empty while the chain cannot be read. */
  public Optional<Terms> terms(PayableSource chain) {
    return retired.contains(chain.name()) ? Optional.of(chain.retiredTerms()) : terms.get(chain);
  }

  /** A step, so that no request for prices waits for the database. */
  public boolean noteRetired(Journal journal) {
    retired = journal.retired();
    return false;
  }

  private static Optional<Terms> read(PayableSource chain) {
    try {
      return Optional.of(chain.terms());
    } catch (Outage e) {
      LOG.warn("The terms of {} cannot be read: {}", chain.name(), e.getMessage());
      return Optional.empty();
    }
  }
}
