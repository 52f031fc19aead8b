using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorPortfolio.Reports.Tests.Views;

namespace ActorPortfolio.Reports.Tests.Html;

public class BrowserTests
{
    // A headless window cannot be as narrow as a phone, so each page is laid out in a frame of the width to try.
    private const string Inspector = """
        <pre id="findings"></pre>
        <script>
        const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
        function inspect(frame) {
          const page = frame.contentDocument, faults = [];
          const charts = [...page.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width > 0);
          if (page.documentElement.scrollWidth > frame.width) faults.push('the page scrolls sideways');
          if (page.querySelector('b, script, img, a')) faults.push('text became markup');
          if (frame.contentWindow.performance.getEntriesByType('resource').length) faults.push('the page loads something');
          if (charts.length != page.querySelectorAll('figure').length) faults.push('a figure does not show one chart');
          const ids = [...page.querySelectorAll('[id]')].map(element => element.id);
          if (new Set(ids).size != ids.length) faults.push('ids repeat');
          for (const chart of charts) {
            const edge = chart.getBoundingClientRect(), texts = [...chart.querySelectorAll('text')];
            texts.forEach((text, i) => {
              const box = text.getBoundingClientRect();
              if (box.left < edge.left - 1 || box.right > edge.right + 1 || box.top < edge.top - 2 || box.bottom > edge.bottom + 2) faults.push('cut off: ' + text.textContent);
              if (Math.min(box.width, box.height) < 10 && text.textContent.length > 3) faults.push('too small: ' + text.textContent);
              texts.slice(0, i).filter(other => overlap(box, other.getBoundingClientRect())).forEach(other => faults.push(`${text.textContent} covers ${other.textContent}`));
            });
          }
          return { faults, charts: charts.length, text: page.body.innerText };
        }
        onload = () => findings.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(inspect));
        </script>
        """;

    // What a machine without Arial falls back on. Verdana is as wide, where DejaVu is missing.
    private const string WideFont = "* { font-family: 'DejaVu Sans', Verdana, sans-serif !important }";

    // The tighter spacing makes the text narrow even on a machine that has none of these fonts.
    private const string NarrowFont = """
        * { font-family: Arial, 'Liberation Sans', 'DejaVu Sans Condensed', sans-serif !important }
        * { letter-spacing: -0.05em !important }
        """;

    // The longest name sets a chart's margin, so each kind of letter is tried as the longest in a report of its own.
    private static readonly string[] WideNames =
    [
        "0123456789.0123456789", "GOOD HOUND DOG CO", "Vanguard Dividend Appreciation Index Fund", "<=>#+~<=>#+~",
        "ЩЮЖШ щюжш ЩЮЖШ", "mmmmwwwwmmmm",
    ];

    [ChromiumFact]
    public Task Reports_fit_a_desktop_and_a_phone_offline_with_names_as_text() => InspectReportsAsync(style: "");

    [ChromiumFact]
    public Task Reports_hold_in_a_wide_font() => InspectReportsAsync(WideFont);

    [ChromiumFact]
    public Task Reports_hold_in_a_narrow_font() => InspectReportsAsync(NarrowFont);

    [ChromiumFact]
    public async Task A_portfolio_prints_on_two_or_three_pages()
    {
        using var scratch = new ScratchFolder();

        await Chromium.OpenAsync(scratch, Samples.Html(Samples.Portfolio()), $"--print-to-pdf={scratch.PathOf("report.pdf")}");

        Assert.InRange(Regex.Count(await File.ReadAllTextAsync(scratch.PathOf("report.pdf")), @"/Type /Page\b"), 2, 3);
    }

    private static async Task InspectReportsAsync(string style)
    {
        (IResultView View, int Charts, string[] Texts)[] reports =
        [
            (Samples.Portfolio(), 3, [.. Samples.Tickers, "<b>x</b> barely moves.", "100.00%"]),
            (Samples.Traced(), 10, ["found the search's best value", "The winner's route", "show 12 of the members"]),
            (Samples.Frontier(), 3, ["Weights along the frontier"]),
            (Samples.Study(), 14, ["Experiment: <b>x</b>", "Rank sums", "Convergence", "\"seed\": 1"]),
            (Samples.Backtest(), 4, ["Weights over time"]),
            (ShortSamples.Backtest(isSqueezed: true), 5, ["Wiped out on", "CASH"]),
            .. WideNames.Select(name => ((IResultView)Samples.Portfolio(name), 2, new[] { name })),
        ];
        var cases = reports
            .Select(report => (report.Charts, report.Texts, Html: $"{Samples.Html(report.View)}<style>{style}</style>"))
            .SelectMany(_ => new[] { 1200, 360 }, (page, width) => (page.Charts, page.Texts, page.Html, Width: width))
            .ToList();
        var frames = cases.Select(entry =>
            $"<iframe width='{entry.Width}' style='border:0' srcdoc=\"{WebUtility.HtmlEncode(entry.Html)}\"></iframe>");
        using var scratch = new ScratchFolder();

        var page = await Chromium.OpenAsync(scratch, "<!DOCTYPE html><meta charset='utf-8'>" + Inspector + string.Concat(frames), "--dump-dom");

        var findings = JsonElement.Parse(WebUtility.HtmlDecode(Regex.Match(page, "<pre id=\"findings\">(.*?)</pre>").Groups[1].Value));
        Assert.Equal(cases.Count, findings.GetArrayLength());
        Assert.All(Enumerable.Range(0, cases.Count), i =>
        {
            Assert.True(findings[i].GetProperty("faults").GetArrayLength() == 0, findings[i].GetProperty("faults").GetRawText());
            Assert.Equal(cases[i].Charts, findings[i].GetProperty("charts").GetInt32());
            Assert.All(cases[i].Texts, text => Assert.Contains(text, findings[i].GetProperty("text").GetString(), StringComparison.Ordinal));
        });
    }
}
