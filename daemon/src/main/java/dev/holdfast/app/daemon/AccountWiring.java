package dev.holdfast.app.daemon;

import dev.holdfast.chain.evm.ContractWallets;
import dev.holdfast.chain.evm.EvmNetwork;
import dev.holdfast.ledger.balance.AccountSettings;
import dev.holdfast.ledger.balance.BalanceCharger;
import dev.holdfast.ledger.balance.DrawRules;
import dev.holdfast.ledger.balance.PinRequests;
import dev.holdfast.ledger.balance.PinSearch;
import dev.holdfast.ledger.journal.Journal;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.platform.db.Channel;
import dev.holdfast.serve.pinning.AccountRoutes;
import dev.holdfast.serve.pinning.Delegates;
import dev.holdfast.serve.pinning.OriginDialer;
import dev.holdfast.serve.pinning.OriginFilter;
import dev.holdfast.serve.pinning.PinRoutes;
import dev.holdfast.serve.pinning.PrepaidPins;
import dev.holdfast.serve.signin.Domains;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.serve.signin.SignIn;
import dev.holdfast.serve.signin.SignInRoutes;
import dev.holdfast.serve.signin.Tokens;
import dev.holdfast.storage.ipfs.Kubo;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/** Sign-in, prepaid balances and the Pinning Service API. */
final class AccountWiring {
  static final List<Scope> SCOPES =
      List.of(Scope.PINS_READ, Scope.PINS_WRITE, Scope.ACCOUNT_READ, Scope.TOKENS);

  private final Core core;
  private final AccountSettings settings;
  private final Tokens tokens;
  private final LocalSource balances;
  private final DrawRules rules;
  private final PinSearch search;
  private final PinRequests requests;

  private AccountWiring(Core core) {
    this.core = core;
    settings = core.settings().accounts();
    tokens = new Tokens(core.jdbi(), core.clock());
    balances = new LocalSource(core.jdbi(), LocalSource.BALANCES, core.clock());
    rules = new DrawRules(settings, core.settings().policy());
    search = new PinSearch(core.jdbi(), core.clock());
    requests = new PinRequests(balances, rules, search);
  }

  static void wire(Core core) {
    var wiring = new AccountWiring(core);
    wiring.wireSignIn();
    wiring.wireBalances();
    wiring.wirePinning();
  }

  /** Adds nothing to the daemon, so it may be called at any point of the wiring. */
  static PrepaidPins prepaidPins(Core core) {
    var wiring = new AccountWiring(core);
    return new PrepaidPins(wiring.requests, wiring.search, core.clock());
  }

  private void wireSignIn() {
    Settings all = core.settings();
    Domains domains =
        Domains.of(
            settings.signInDomains(),
            all.api().listen().getPort(),
            all.gateway().listen().getPort(),
            all.gateway().publicUrl());
    List<ContractWallets> chains =
        all.networks().evm().stream().map(EvmNetwork::contractWallets).toList();
    var signIn =
        new SignIn(core.jdbi(), tokens, domains, chains, settings.longestSignIn(), core.clock());
    core.schedule().every(Duration.ofMinutes(10), "purge tokens", signIn::purge);
    core.routes()
        .add(
            new SignInRoutes(
                signIn,
                tokens,
                core.authenticator(),
                Capability.allScopes(),
                all.certificates()::trusts,
                core.clock()));
  }

  private void wireBalances() {
    var events = new Journal(core.jdbi());
    var charger =
        new BalanceCharger(
            core.jdbi(),
            balances,
            rules,
            time -> events.allReadThrough(core.settings().chainNames(), time),
            core.clock());
    core.listener()
        .on(Channel.SETTLEMENT, core.loop("drawer", Duration.ofSeconds(1), charger)::wake);
    core.sharedRoutes().add(new AccountRoutes(core.jdbi(), core.authenticator(), core.clock()));
  }

  private void wirePinning() {
    List<Kubo> nodes = core.nodes().all();
    var origins = new OriginFilter(settings.allowPrivateOrigins(), InetAddress::getAllByName);
    var delegates = new Delegates(nodes, settings.delegates(), origins);
    var dialer = new OriginDialer(search, origins, nodes);
    core.loop("delegates", Duration.ofMinutes(1), delegates);
    core.listener().on(Channel.KEEPER, core.loop("origins", Duration.ofSeconds(1), dialer)::wake);
    core.sharedRoutes()
        .add(new PinRoutes(core.authenticator(), requests, search, origins, delegates));
  }
}
