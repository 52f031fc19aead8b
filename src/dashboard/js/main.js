// Signs in, and shows the page that the address names.

import { ApiError, TOKEN_REFUSED, callJson, hasToken, keepToken } from "./api.js";
import { html, update } from "./dom.js";
import { showExperiment } from "./pages/experiment.js";
import { showOverview } from "./pages/overview.js";
import { showPortfolio } from "./pages/portfolio.js";
import { showSignIn } from "./pages/sign-in.js";
import { showSubmission } from "./pages/submission.js";
import { badge, button, notice, noticesOf } from "./parts/widgets.js";

/** @typedef {import("./types.js").Server} Server */

const RETRY_MILLISECONDS = 2000;

const TABS = [
  { hash: "#/", title: "Overview", writes: false },
  { hash: "#/submit", title: "New experiment", writes: true },
  { hash: "#/portfolio", title: "Portfolio", writes: true },
];

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const nav = /** @type {HTMLElement} */ (document.querySelector("nav"));
const session = /** @type {HTMLElement} */ (document.querySelector(".session"));

let page = new AbortController();

/** @type {Server?} */
let server = null;

window.addEventListener("hashchange", () => navigate().then(() => main.focus({ preventScroll: true })));
window.addEventListener(TOKEN_REFUSED, () => signOut("The server does not take that token. It may have a new one."));
navigate();

async function navigate() {
  takeTokenFromLink();
  const signal = leavePage();
  if (!hasToken()) {
    signOut(null);
    return;
  }

  try {
    server ??= /** @type {Server} */ (await callJson("api/v1/server", { signal }));
    drawHeader(server);
    showPage({ main, server, signal });
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    main.replaceChildren(html("div", { class: "stack" }, noticesOf(error)));
    if (error instanceof ApiError && error.mayPass) {
      setTimeout(() => signal.aborted || navigate(), RETRY_MILLISECONDS);
    }
  }
}

/** The token leaves the address at once, and so stays out of screenshots and of copied links. */
function takeTokenFromLink() {
  const token = /^#token=(.+)/.exec(location.hash)?.[1];
  if (token !== undefined) {
    keepToken(decodeURIComponent(token));
    server = null;
    history.replaceState(null, "", "#/");
  }
}

function leavePage() {
  page.abort();
  page = new AbortController();
  main.replaceChildren();
  window.scrollTo(0, 0);
  return page.signal;
}

/** @param {import("./types.js").Visit} visit */
function showPage(visit) {
  const [, section, id] = location.hash.split("/");
  const tab = TABS.find((tab) => tab.hash === location.hash);
  document.title = `${tab?.title ?? "Overview"} · ActorPortfolio`;
  if (tab?.writes && visit.server.readOnly) {
    main.append(notice("warn", "This page needs the server's main token. Yours only reads."));
  } else if (section === "experiments" && id) {
    showExperiment(visit, id);
  } else if (section === "submit") {
    showSubmission(visit);
  } else if (section === "portfolio") {
    showPortfolio(visit);
  } else {
    showOverview(visit);
  }
}

/** @param {Server} server */
function drawHeader(server) {
  const tabs = TABS.filter((tab) => !(tab.writes && server.readOnly));
  const current = tabs.find((tab) => tab.hash === location.hash) ?? tabs[0];
  update(nav, tabs.map((tab) => html("a", { href: tab.hash, "aria-current": tab === current && "page" }, tab.title)));
  update(
    session,
    server.readOnly && badge("plain", "Read-only"),
    html("span", { class: "soft wide-only" }, `Version ${server.version}`),
    button("Sign out", forgetUser, { class: "button quiet" }),
  );
}

/** Reloading drops the files and portfolios that pages keep, and ends any solve. */
function forgetUser() {
  keepToken(null);
  location.reload();
}

/** @param {string?} reason */
function signOut(reason) {
  leavePage();
  keepToken(null);
  server = null;
  update(nav);
  update(session);
  document.title = "Sign in · ActorPortfolio";
  showSignIn(main, reason, (token) => {
    keepToken(token);
    navigate();
  });
}
