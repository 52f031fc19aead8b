// The fields of a portfolio's options. The usual ones are always there, and the server's OpenAPI document has the rest.

import { html } from "../dom.js";
import { button } from "./widgets.js";

/** @typedef {import("../types.js").Schema} Schema */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

const USUAL = [
  { name: "max-assets", label: "Most holdings", unset: "any", isPercent: false },
  { name: "marr", label: "Riskless rate (MARR)", unset: "0", isPercent: true },
  { name: "min-weight", label: "Least weight if held", unset: "0", isPercent: true },
  { name: "max-weight", label: "Largest weight", unset: "100", isPercent: true },
  { name: "min-return", label: "Least return a year", unset: "any", isPercent: true },
  { name: "max-risk", label: "Most risk a year", unset: "any", isPercent: true },
];

/** @type {Record<string, string | undefined>} */
const OBJECTIVES = {
  sharpe: "Highest Sharpe ratio",
  variance: "Least risk",
  return: "Highest return",
  "mean-variance": "Return against variance",
  sortino: "Highest Sortino ratio",
  omega: "Highest Omega ratio",
  cvar: "Least CVaR",
  var: "Least value at risk",
  drawdown: "Least drawdown",
  tracking: "Least tracking error",
  "risk-parity": "Risk parity",
  hrp: "Hierarchical risk parity",
};

/**
 * What the form calls a limit that the server names by its option.
 * @param {string} limit
 */
export function labelOf(limit) {
  return USUAL.find(({ name }) => `--${name}` === limit)?.label.toLowerCase() ?? limit;
}

export class OptionFields {
  element = html("div", { class: "fields" });

  /** @type {Map<string, {name: string, control: Control, isPercent: boolean}>} By the name in the list of options. */
  #fields = new Map();

  /** @type {Record<string, Schema>} */
  #schemas;

  /** @param {Record<string, {properties: Record<string, Schema>}>} schemas Those of the OpenAPI document. */
  constructor(schemas) {
    const options = schemas.OptimizeOptions.properties;
    const files = Object.entries(schemas.OptimizeForm.properties).filter(([, schema]) => schema.format === "binary");
    this.#schemas = { ...options, ...Object.fromEntries(files.map(([name, schema]) => [`${name} (file)`, schema])) };
    this.element.append(this.#objectiveField(), ...USUAL.map((usual) => this.#usualField(usual)), this.#chooser());
  }

  /**
   * Puts the fields that are filled in into a request's form.
   * @param {FormData} form
   * @param {(name: string) => boolean} isWanted
   */
  addTo(form, isWanted = () => true) {
    /** @type {Record<string, string>} */
    const options = {};
    for (const { name, control, isPercent } of [...this.#fields.values()].filter(({ name }) => isWanted(name))) {
      const text = control.value.trim();
      if (control instanceof HTMLInputElement && control.files?.[0]) {
        form.append(name, control.files[0]);
      } else if (text !== "") {
        // Some phones have only a comma among their digits.
        options[name] = isPercent ? `${text.replace(/\s*%$/, "").replace(",", ".")}%` : text;
      }
    }
    form.append("options", JSON.stringify(options));
  }

  #objectiveField() {
    const names = this.#schemas.objective.enum ?? [];
    const choices = [...Object.keys(OBJECTIVES), ...names.filter((name) => !OBJECTIVES[name])];
    const options = choices.map((value) => html("option", { value }, OBJECTIVES[value] ?? `The paper's ${value}`));
    const control = html("select", { id: "objective" }, options);
    this.#fields.set("objective", { name: "objective", control, isPercent: false });
    return html("div", { class: "field whole" }, html("label", { for: "objective" }, "Objective"), control);
  }

  /** @param {typeof USUAL[number]} usual */
  #usualField({ name, label, unset, isPercent }) {
    const control = html("input", {
      id: name,
      inputmode: isPercent ? "decimal" : "numeric",
      placeholder: unset,
      title: `--${name}: ${this.#schemas[name].description}`,
    });
    this.#fields.set(name, { name, control, isPercent });
    const unit = isPercent && html("span", { class: "unseen" }, ", in percent");
    return html(
      "div",
      { class: "field" },
      html("label", { for: name }, label, unit),
      html("div", { class: isPercent && "with-unit" }, control),
    );
  }

  /** Arrow keys change a list's choice at every press, so it takes a button to add one. */
  #chooser() {
    const names = Object.keys(this.#schemas).filter((name) => !this.#fields.has(name)).sort();
    const prompt = html("option", { value: "" }, "Groups, shorts, dates…");
    const list = html("select", { id: "another" }, prompt, names.map((name) => html("option", {}, name)));
    const add = button("Add", () => {
      if (list.value !== "" && !this.#fields.has(list.value)) {
        chooser.before(this.#addedField(list.value, list));
      }
      (this.#fields.get(list.value)?.control ?? list).focus();
      list.value = "";
    });
    const chooser = html(
      "div",
      { class: "field whole" },
      html("label", { for: "another" }, "Any other option"),
      html("div", { class: "joined" }, list, add),
    );
    return chooser;
  }

  /**
   * @param {string} listed
   * @param {HTMLElement} list Takes the focus when the field is removed.
   */
  #addedField(listed, list) {
    const schema = this.#schemas[listed];
    const id = `option-${listed.replace(/\W+/g, "-")}`;
    const control = controlFor(schema, { id, "aria-describedby": `${id}-help` });
    this.#fields.set(listed, { name: listed.split(" ")[0], control, isPercent: false });
    const remove = button("Remove", () => {
      this.#fields.delete(listed);
      field.remove();
      list.focus();
      list.dispatchEvent(new Event("change", { bubbles: true }));
    }, { class: "button quiet", "aria-label": `Remove ${listed}` });
    const field = html(
      "div",
      { class: "field whole" },
      html("div", { class: "row apart" }, html("label", { for: id }, listed), remove),
      control,
      html("p", { class: "soft", id: `${id}-help` }, schema.description),
    );
    return field;
  }
}

/**
 * A field that was added must be filled in, or it would be passed over in silence.
 * @param {Schema} schema
 * @param {import("../dom.js").Attributes} attributes
 * @returns {Control}
 */
function controlFor(schema, attributes) {
  const choices = schema.type === "boolean" ? ["true", "false"] : schema.enum;
  if (choices) {
    return html("select", attributes, choices.map((choice) => html("option", {}, choice)));
  }
  return html("input", { ...attributes, required: true, type: schema.format === "binary" ? "file" : "text" });
}
