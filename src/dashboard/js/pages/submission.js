// Starts an experiment from dropped files.

import { callJson, checkSize } from "../api.js";
import { html, update } from "../dom.js";
import { FilePicker } from "../parts/file-picker.js";
import { notice, noticesOf } from "../parts/widgets.js";

/** @type {Submission?} Kept between visits, so that the next experiment can be a variation of the last. */
let submission = null;

/** @param {import("../types.js").Visit} visit */
export function showSubmission({ main, server, signal }) {
  submission ??= new Submission(server);
  submission.picker.takeDropsUntil(signal);
  main.append(submission.element);
}

class Submission {
  #editor = html("textarea", { id: "spec", rows: 16, spellcheck: "false", required: true, autocapitalize: "off" });
  #messages = html("div", { class: "stack" });
  #specName = "experiment.json";
  #isSending = false;

  /** The editor's text for as long as nobody has changed it. */
  #example = exampleFor([]);

  /** @param {import("../types.js").Server} server */
  constructor(server) {
    this.server = server;
    this.picker = new FilePicker(
      "Drop files here, or choose them",
      "The prices, any other files that the experiment names, and its JSON file if you have one",
      () => this.#filesChanged(),
    );
    this.#editor.value = this.#example;
    const help = "Every combination in the grid is a cell, and each cell runs once for each repetition. "
      + "Options are those of the command line.";
    this.element = html(
      "form",
      { class: "stack", onsubmit: (/** @type {Event} */ event) => this.#submit(event) },
      html("h1", {}, "New experiment"),
      html(
        "div",
        { class: "beside" },
        html("div", { class: "card stack" }, html("h2", {}, "Files"), this.picker.element),
        html(
          "div",
          { class: "card stack" },
          html("h2", {}, html("label", { for: "spec" }, "Experiment")),
          html("p", { class: "soft" }, help),
          this.#editor,
          this.#messages,
          html("div", {}, html("button", { class: "button main large" }, "Start the experiment")),
        ),
      ),
    );
  }

  /** An experiment file goes into the editor. A team file is JSON too, but holds an array. */
  async #filesChanged() {
    for (const file of this.picker.files.filter(({ name }) => /\.json$/i.test(name))) {
      const text = await file.text();
      if (/^(\s|\/\/.*\n|\/\*[^]*?\*\/)*\{/.test(text)) {
        this.#editor.value = text;
        this.#specName = file.name;
        this.picker.remove(file);
        return;
      }
    }

    if (this.#editor.value === this.#example) {
      this.#example = exampleFor(this.picker.files.map(({ name }) => name));
      this.#editor.value = this.#example;
    }
  }

  /** @param {Event} event */
  async #submit(event) {
    event.preventDefault();
    if (this.#isSending) {
      return;
    }

    const body = new FormData();
    body.append("spec", new File([this.#editor.value], this.#specName));
    this.picker.files.forEach((file) => body.append("data", file));
    this.#isSending = true;
    update(this.#messages, notice("busy", "Sending and checking the experiment…"));
    try {
      checkSize(body, this.server);
      const { id } = await callJson("api/v1/experiments", { method: "POST", body });
      update(this.#messages);
      location.hash = `#/experiments/${id}`;
    } catch (error) {
      update(this.#messages, noticesOf(error));
    } finally {
      this.#isSending = false;
    }
  }
}

/** @param {string[]} data */
function exampleFor(data) {
  return `{
  "name": "migration",
  "data": ${JSON.stringify(data.length > 0 ? data : ["prices.csv"])},
  "repetitions": 10,
  "options": {
    "algorithm": "genpo",
    "islands": 6,
    "generations": 40,
    "trace": true
  },
  "grid": {
    "topology": ["none", "ring", "full"]
  }
}
`;
}
