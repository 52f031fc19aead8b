// Drop a file of prices, set limits, and get a portfolio.

import { ApiError, callJson, checkSize } from "../api.js";
import { html, update } from "../dom.js";
import { readEvents } from "../events.js";
import { marketText } from "../format.js";
import { FilePicker } from "../parts/file-picker.js";
import { OptionFields } from "../parts/option-fields.js";
import { portfolioCards } from "../parts/portfolio-card.js";
import { button, notice, noticesOf } from "../parts/widgets.js";

/** @type {PortfolioPage?} Kept between visits, with its files, its limits and its last portfolio. */
let page = null;

/** @param {import("../types.js").Visit} visit */
export async function showPortfolio({ main, server, signal }) {
  try {
    page ??= new PortfolioPage(server, (await callJson("openapi/v1.json", { signal })).components.schemas);
    page.picker.takeDropsUntil(signal);
    main.append(page.element);
  } catch (error) {
    if (!signal.aborted) {
      main.append(...noticesOf(error));
    }
  }
}

class PortfolioPage {
  #market = html("div", { class: "stack" });
  #outcome = html("div", { class: "stack outcome", tabindex: -1 }, invitation());
  #inspection = new AbortController();
  #inspected = "";
  #search = new AbortController();

  /**
   * @param {import("../types.js").Server} server
   * @param {ConstructorParameters<typeof OptionFields>[0]} schemas
   */
  constructor(server, schemas) {
    this.server = server;
    this.readingOptions = { ...schemas.InspectOptions.properties, ...schemas.InspectForm.properties };
    this.fields = new OptionFields(schemas);
    this.picker = new FilePicker(
      "Drop a file of prices, or choose one",
      "CSV, Excel or Parquet, with a row for each date. Several files are joined.",
      () => this.#inspect(),
    );
    this.fields.element.addEventListener("change", () => this.#inspect());
    const form = html(
      "form",
      { class: "card stack", onsubmit: (/** @type {Event} */ event) => this.#optimize(event) },
      this.picker.element,
      this.#market,
      this.fields.element,
      html("button", { class: "button main large" }, "Find the portfolio"),
    );
    const columns = html("div", { class: "beside" }, form, this.#outcome);
    this.element = html("div", { class: "stack" }, html("h1", {}, "Find a portfolio"), columns);
  }

  /** @param {(name: string) => boolean} [isWanted] */
  #form(isWanted) {
    const form = new FormData();
    this.picker.files.forEach((file) => form.append("data", file));
    this.fields.addTo(form, isWanted);
    return form;
  }

  /** Tells at once what was read, or why nothing could be. */
  async #inspect() {
    // The MARR bears on a market only under one estimate, and is refused under the others.
    const body = this.#form((name) => name in this.readingOptions && name !== "marr");
    if (this.#inspected === fingerprintOf(body)) {
      return;
    }

    this.#inspected = fingerprintOf(body);
    this.#inspection.abort();
    this.#inspection = new AbortController();
    const { signal } = this.#inspection;
    if (this.picker.files.length === 0) {
      update(this.#market);
      return;
    }

    try {
      checkSize(body, this.server);
      update(this.#market, notice("plain", "Reading the data…"));
      const market = await callJson("api/v1/inspect", { method: "POST", body, signal });
      update(this.#market, notice("busy", marketText(market).replace(" from", "\nfrom")));
    } catch (error) {
      if (!signal.aborted) {
        update(this.#market, noticesOf(error));
      }
    }
  }

  /** @param {Event} event */
  async #optimize(event) {
    event.preventDefault();
    this.#search.abort();
    this.#search = new AbortController();
    const { signal } = this.#search;
    try {
      const body = this.#form();
      if (!body.has("data") && !body.has("covariance-file")) {
        throw new Error("Add a file of prices first.");
      }
      checkSize(body, this.server);
      this.#outcome.replaceChildren(...await this.#solve(body, signal));
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this.#outcome.replaceChildren(...noticesOf(error));
    }

    // On a phone the outcome lies below the form.
    if (this.#outcome.getBoundingClientRect().top > window.innerHeight / 2) {
      this.#outcome.focus({ preventScroll: true });
      this.#outcome.scrollIntoView();
    }
  }

  /**
   * @param {FormData} body
   * @param {AbortSignal} signal
   */
  async #solve(body, signal) {
    const progress = html("p", {}, "Sending the data…");
    const stop = button("Stop", () => {
      this.#search.abort();
      this.#outcome.replaceChildren(notice("plain", "Stopped. Add time-limit to get the best so far."));
    });
    this.#outcome.replaceChildren(html("div", { class: "card stack empty" }, progress, stop));

    /** @type {Record<string, string>} */
    const answer = {};
    const warnings = [];
    for await (const { name, data } of readEvents("api/v1/optimize?also=csv,html", { method: "POST", body, signal })) {
      if (name === "progress") {
        progress.textContent = JSON.parse(data).text;
      } else if (name === "warning") {
        warnings.push(data);
      } else {
        answer[name] = data;
      }
    }
    if (answer.result === undefined) {
      throw new ApiError({ status: 0, detail: "The server hung up before it had a result. Try again." });
    }
    return portfolioCards(answer, warnings);
  }
}

/** @param {FormData} form */
function fingerprintOf(form) {
  const parts = [...form.values()].map((value) => (value instanceof File ? [value.name, value.lastModified] : value));
  return JSON.stringify(parts);
}

function invitation() {
  return html(
    "div",
    { class: "card stack empty" },
    html("h2", {}, "Your portfolio will be here"),
    html("p", {}, "Add prices and set any limits. The answer says how far from the best possible portfolio it can be."),
  );
}
