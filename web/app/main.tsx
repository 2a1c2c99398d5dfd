import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { WagmiProvider } from "wagmi";
import { queries } from "./service";
import { App } from "./shell/App";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/figures.css";
import { wagmi } from "./wallet/evm";

createRoot(document.getElementById("app") as HTMLElement).render(
  <StrictMode>
    <WagmiProvider config={wagmi}>
      <QueryClientProvider client={queries}>
        <App />
      </QueryClientProvider>
    </WagmiProvider>
  </StrictMode>,
);

// Without it the app only loses its offline page.
if (import.meta.env.PROD) navigator.serviceWorker?.register("/sw.js").catch(console.warn);
