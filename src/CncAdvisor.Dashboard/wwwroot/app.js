// Preferences, printing, and getting back after the service has been away. Everything else is rendered by the server.
const root = document.documentElement;
const has = (name, value) => document.cookie.split("; ").includes(`${name}=${value}`);

function keep(name, value) {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS, which a shop's network may lack.
  document.cookie = `${name}=${value}; path=/; max-age=31536000; samesite=lax`;
}

const actions = {
  print: () => window.print(),
  units() {
    keep("units", has("units", "inch") ? "metric" : "inch");
    location.reload();
  },
  theme() {
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    keep("theme", root.dataset.theme);
  },
};
document.addEventListener("click", (event) => actions[event.target.closest("[data-do]")?.dataset.do]?.());

async function reloadWhenBack() {
  root.classList.add("disconnected");
  document.getElementById("app").inert = true;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const answer = await fetch("/healthz", { cache: "no-store", signal: AbortSignal.timeout(3000) }).catch(() => null);
    if (answer?.ok) return location.reload();
  }
}

// Times are shown in the browser's zone, which the server learns from a cookie.
const offset = String(-new Date().getTimezoneOffset());
keep("offset", offset);
if (document.querySelector("script[data-offset]").dataset.offset !== offset && has("offset", offset)) {
  location.reload();
} else {
  Blazor.start({
    ssr: { disableDomPreservation: true },
    circuit: {
      configureSignalR: (builder) => builder.withServerTimeout(12_000),
      reconnectionHandler: { onConnectionDown: reloadWhenBack, onConnectionUp() {} },
    },
  }).catch(reloadWhenBack);
}
