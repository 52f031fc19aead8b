// Asks for the token.

import { html } from "../dom.js";
import { notice } from "../parts/widgets.js";

/**
 * @param {HTMLElement} main
 * @param {string?} reason Why it is asked for again.
 * @param {(token: string) => void} signIn
 */
export function showSignIn(main, reason, signIn) {
  const token = html("input", { id: "token", type: "password", required: true, autocomplete: "off" });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    signIn(token.value);
  };
  main.replaceChildren(html(
    "form",
    { class: "card narrow stack", onsubmit },
    html("h1", {}, "Sign in"),
    reason !== null && notice("bad", reason),
    html("p", {}, "Open the link that the server printed, or enter the token that it was given."),
    html("div", { class: "field" }, html("label", { for: "token" }, "Token"), token),
    html("button", { class: "button main large" }, "Sign in"),
  ));
  token.focus();
}
