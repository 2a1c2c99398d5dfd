import { onlineManager } from "@tanstack/react-query";
import { useEffect, useRef, useSyncExternalStore } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { AccountPage } from "../account/AccountPage";
import { CertificatesPage } from "../certificates/CertificatesPage";
import { ContentPage } from "../content/ContentPage";
import { ExplorePage, MyPinsPage } from "../explore/ExplorePage";
import { PinPage } from "../pin/PinPage";
import { ConfigContext, holdfast, useLive } from "../service";
import { StatusPage } from "../status/StatusPage";
import { Empty } from "../ui/notices";
import { Button } from "../ui/parts";
import { WalletButton, WalletDialog } from "../wallet/WalletDialog";

const PAGES = {
  "/": "Pin",
  "/explore": "Explore",
  "/mine": "My pins",
  "/certificates": "Certificates",
  "/account": "Account",
  "/status": "Status",
};

const watchNetwork = (changed: () => void) => onlineManager.subscribe(changed);

export function App() {
  const [location] = useLocation();
  const online = useSyncExternalStore(watchNetwork, () => navigator.onLine);
  const config = useLive(["config"], () => holdfast.config(), 5000);
  const cutOff = !online || config.isError;

  // As on a page load, the keyboard and the view start from the top.
  const main = useRef<HTMLElement>(null);
  const shown = useRef(location);
  useEffect(() => {
    if (shown.current === location) return;
    shown.current = location;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [location]);

  return (
    <ConfigContext value={config.data}>
      <header className="top">
        <a className="skip" href="#main">
          Skip to content
        </a>
        <Link href="/" className="brand">
          <img src="/icon.svg" alt="" width="28" height="28" />
          Holdfast
        </Link>
        <nav aria-label="Pages">
          {Object.entries(PAGES).map(([path, name]) => (
            <Link
              key={path}
              href={path}
              aria-current={path === `/${location.split("/")[1]}` ? "page" : undefined}
            >
              {name}
            </Link>
          ))}
        </nav>
        <WalletButton />
      </header>
      <main id="main" ref={main} tabIndex={-1}>
        {cutOff && (
          <div role="alert">
            <Empty title={online ? "Holdfast cannot be reached" : "You are offline"}>
              <p>
                Nothing is shown, because it might be out of date. A payment that you have sent goes
                on without this page, which comes back by itself.
              </p>
              <Button onClick={() => config.refetch()}>Try again</Button>
            </Empty>
          </div>
        )}
        {/* Hidden and not removed, so that an upload or a payment in progress goes on. */}
        <div hidden={cutOff}>{config.data && <Pages />}</div>
      </main>
      <footer>
        <span>Kept for exactly the time paid for, and anyone can check.</span>
        <a href="/v1/openapi.yaml">API</a>
      </footer>
      <WalletDialog />
    </ConfigContext>
  );
}

function Pages() {
  return (
    <Switch>
      <Route path="/" component={PinPage} />
      <Route path="/content/*">
        {(params) => <ContentPage key={params["*"]} link={params["*"] ?? ""} />}
      </Route>
      <Route path="/explore" component={ExplorePage} />
      <Route path="/mine" component={MyPinsPage} />
      <Route path="/account" component={AccountPage} />
      <Route path="/certificates/:hash?">{({ hash }) => <CertificatesPage hash={hash} />}</Route>
      <Route path="/status" component={StatusPage} />
      <Route>
        <Empty title="There is no such page">
          <Link href="/">Pin a file</Link>
        </Empty>
      </Route>
    </Switch>
  );
}
