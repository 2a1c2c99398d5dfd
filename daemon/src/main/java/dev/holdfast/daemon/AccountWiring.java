package dev.holdfast.daemon;

import dev.holdfast.account.AccountRoutes;
import dev.holdfast.account.AccountSettings;
import dev.holdfast.account.BalanceChain;
import dev.holdfast.account.DrawRules;
import dev.holdfast.account.Drawer;
import dev.holdfast.account.PinRequests;
import dev.holdfast.account.PinSearch;
import dev.holdfast.account.PrepaidPins;
import dev.holdfast.chain.EventStore;
import dev.holdfast.db.Channel;
import dev.holdfast.signin.Authenticator;
import dev.holdfast.signin.Tokens;
import java.time.Duration;

/** Sign-in, prepaid balances and the Pinning Service API. */
final class AccountWiring {
  private final Authenticator authenticator;
  private final BalanceChain chain;
  private final DrawRules rules;
  private final PinSearch search;
  private final PinRequests requests;

  private AccountWiring(Core core) {
    AccountSettings settings = core.settings().accounts();
    authenticator = new Authenticator(new Tokens(core.jdbi(), core.clock()), settings.w3auth());
    chain = new BalanceChain(core.jdbi(), core.clock());
    rules = new DrawRules(settings, core.settings().policy());
    search = new PinSearch(core.jdbi(), core.clock());
    requests = new PinRequests(chain, rules, search);
  }

  static void wire(Core core) {
    var parts = new AccountWiring(core);
    var events = new EventStore(core.jdbi());
    var drawer =
        new Drawer(
            core.jdbi(),
            parts.chain,
            parts.rules,
            time -> events.allReadThrough(core.settings().chainNames(), time),
            core.clock());
    core.listener()
        .on(Channel.SETTLEMENT, core.loop("drawer", Duration.ofSeconds(1), drawer)::wake);
    core.sharedRoutes().add(new AccountRoutes(core.jdbi(), parts.authenticator, core.clock()));
  }

  /** Adds nothing to the daemon, so it may be called at any point of the wiring. */
  static PrepaidPins prepaidPins(Core core) {
    var parts = new AccountWiring(core);
    return new PrepaidPins(parts.authenticator, parts.requests, parts.search, core.clock());
  }
}
