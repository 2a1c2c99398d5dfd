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
import dev.holdfast.chain.evm.ContractWallets;
import dev.holdfast.chain.evm.EvmChain;
import dev.holdfast.db.Channel;
import dev.holdfast.ipfs.Swarm;
import dev.holdfast.pinning.Delegates;
import dev.holdfast.pinning.OriginDialer;
import dev.holdfast.pinning.OriginFilter;
import dev.holdfast.pinning.PinRoutes;
import dev.holdfast.signin.Authenticator;
import dev.holdfast.signin.Domains;
import dev.holdfast.signin.SignIn;
import dev.holdfast.signin.SignInRoutes;
import dev.holdfast.signin.Tokens;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/** Sign-in, prepaid balances and the Pinning Service API. */
final class AccountWiring {
  private final Core core;
  private final AccountSettings settings;
  private final Tokens tokens;
  private final Authenticator authenticator;
  private final BalanceChain balances;
  private final DrawRules rules;
  private final PinSearch search;
  private final PinRequests requests;

  private AccountWiring(Core core) {
    this.core = core;
    settings = core.settings().accounts();
    tokens = new Tokens(core.jdbi(), core.clock());
    authenticator = new Authenticator(tokens, settings.w3auth());
    balances = new BalanceChain(core.jdbi(), core.clock());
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
    return new PrepaidPins(wiring.authenticator, wiring.requests, wiring.search, core.clock());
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
        all.chains().stream()
            .filter(EvmChain.class::isInstance)
            .map(chain -> ((EvmChain) chain).contractWallets())
            .toList();
    var signIn =
        new SignIn(core.jdbi(), tokens, domains, chains, settings.longestSignIn(), core.clock());
    core.schedule().every(Duration.ofMinutes(10), "purge tokens", signIn::purge);
    core.routes()
        .add(
            new SignInRoutes(
                signIn, tokens, authenticator, all.certificates()::trusts, core.clock()));
  }

  private void wireBalances() {
    var events = new EventStore(core.jdbi());
    var drawer =
        new Drawer(
            core.jdbi(),
            balances,
            rules,
            time -> events.allReadThrough(core.settings().chainNames(), time),
            core.clock());
    core.listener()
        .on(Channel.SETTLEMENT, core.loop("drawer", Duration.ofSeconds(1), drawer)::wake);
    core.sharedRoutes().add(new AccountRoutes(core.jdbi(), authenticator, core.clock()));
  }

  private void wirePinning() {
    List<Swarm> nodes = core.settings().ipfs().nodes().stream().map(Swarm::new).toList();
    var origins = new OriginFilter(settings.allowPrivateOrigins(), InetAddress::getAllByName);
    var delegates = new Delegates(nodes, settings.delegates(), origins);
    var dialer = new OriginDialer(search, origins, nodes);
    core.loop("delegates", Duration.ofMinutes(1), delegates);
    core.listener().on(Channel.KEEPER, core.loop("origins", Duration.ofSeconds(1), dialer)::wake);
    core.sharedRoutes().add(new PinRoutes(authenticator, requests, search, origins, delegates));
  }
}
