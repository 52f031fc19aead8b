// Shows one of the server's reports, in a frame where no script can run.

import { html } from "../dom.js";

/**
 * The frame grows with the report, so that only the page scrolls.
 * @param {string} report
 */
export function reportFrame(report) {
  const frame = html("iframe", {
    class: "report", title: "Report", src: "report-frame.html", sandbox: "allow-same-origin",
  });
  frame.addEventListener("load", () => {
    const page = frame.contentDocument?.documentElement;
    if (!page) {
      return;
    }

    page.innerHTML = report;
    const fit = () => frame.style.setProperty("height", `${Math.ceil(page.getBoundingClientRect().height)}px`);
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(page);
    fit();
  });
  return frame;
}
