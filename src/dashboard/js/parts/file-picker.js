// A place to drop files or choose them, with the list of those that it holds.

import { html, update } from "../dom.js";
import { bytes } from "../format.js";
import { button } from "./widgets.js";

export class FilePicker {
  /** @type {File[]} */
  files = [];

  #list = html("ul", { class: "files" });
  #input = html("input", { type: "file", multiple: true, class: "unseen", onchange: () => this.#takeChosen() });

  /**
   * @param {string} invitation
   * @param {string} hint
   * @param {() => void} changed
   */
  constructor(invitation, hint, changed) {
    this.changed = changed;
    this.zone = html(
      "label", { class: "drop" }, html("strong", {}, invitation), html("span", { class: "soft" }, hint), this.#input,
    );
    this.element = html("div", { class: "stack" }, this.zone, this.#list);
  }

  /**
   * Takes what is dropped anywhere on the page, where the browser would otherwise open the file in its place.
   * @param {AbortSignal} signal
   */
  takeDropsUntil(signal) {
    /** @type {(name: "dragover" | "dragleave" | "drop") => void} */
    const listen = (name) => document.addEventListener(name, (event) => this.#drag(event), { signal });
    listen("dragover");
    listen("dragleave");
    listen("drop");
  }

  /** @param {File} file */
  remove(file) {
    this.#hold(this.files.filter((held) => held !== file));
  }

  /** @param {DragEvent} event */
  #drag(event) {
    const isForOwnField = event.target instanceof HTMLInputElement && event.target.type === "file";
    if (!event.dataTransfer?.types.includes("Files") || isForOwnField) {
      return;
    }
    event.preventDefault();
    this.zone.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") {
      this.#add([...event.dataTransfer.files]);
    }
  }

  #takeChosen() {
    this.#add([...(this.#input.files ?? [])]);

    // So that the same file can be chosen again, after an edit.
    this.#input.value = "";
  }

  /** @param {File[]} added */
  #add(added) {
    const names = new Set(added.map((file) => file.name));
    this.#hold([...this.files.filter((file) => !names.has(file.name)), ...added]);
  }

  /** @param {File[]} files */
  #hold(files) {
    this.files = files;
    update(this.#list, files.map((file) => html(
      "li",
      { "data-key": file.name },
      html("span", {}, file.name),
      html("span", { class: "soft" }, bytes(file.size)),
      button("Remove", () => {
        this.#input.focus();
        this.remove(file);
      }, { class: "button quiet", "aria-label": `Remove ${file.name}` }),
    )));
    this.changed();
  }
}
