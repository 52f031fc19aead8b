using System.Globalization;
using ActorPortfolio.Reports.Tests.Html;
using static Microsoft.Playwright.Assertions;

namespace ActorPortfolio.Serve.Tests.Browser;

[Collection(nameof(SharedServer))]
public sealed class DashboardTests(RunningServer server)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static string Prices => File.ReadAllText(Examples.PathOf("prices.csv"));

    [ChromiumFact]
    public async Task ADroppedFileAndLimitsGiveTheCommandLinesPortfolio()
    {
        await using var dashboard = await Dashboard.OpenAsync(server);
        var page = dashboard.Page;
        await dashboard.Link("Portfolio").ClickAsync();

        await dashboard.DropAsync("prices.csv", Prices);
        await Expect(page.GetByText("47 assets, 374 returns")).ToBeVisibleAsync();
        await page.GetByLabel("Most holdings").FillAsync("6");
        await page.GetByLabel("Riskless rate").FillAsync("4,5");
        await page.GetByLabel("Any other option").SelectOptionAsync("groups (file)");
        await dashboard.Button("Add").ClickAsync();
        await page.Locator("#option-groups-file-").SetInputFilesAsync(Examples.PathOf("groups.csv"));
        await dashboard.Button("Find the portfolio").ClickAsync();

        await Expect(dashboard.Card("Portfolio")).ToContainTextAsync("Proved optimal");
        var printed = Examples.Run(
            "optimize", "prices.csv", "--max-assets=6", "--marr=4.5%", "--groups=groups.csv", "--format=csv");
        Assert.Equal(printed.Succeeded().Output, await dashboard.SaveAsync("Save CSV"));
        await page.GetByText("The full report").ClickAsync();
        Assert.Contains("Repeat this result", await ReportTextAsync(dashboard), StringComparison.Ordinal);
        Assert.Empty(dashboard.Faults);

        await page.GetByLabel("Largest weight").FillAsync("1");
        await dashboard.Button("Find the portfolio").ClickAsync();
        await Expect(page.Locator(".outcome [role=alert]")).ToContainTextAsync("--max-weight");
    }

    [ChromiumFact]
    public async Task TheOfferedExperimentRunsOnADroppedFileOfAnyName()
    {
        await using var dashboard = await Dashboard.OpenAsync(server);
        await dashboard.Link("New experiment").ClickAsync();

        await dashboard.DropAsync("my market.csv", Prices);
        await dashboard.Button("Start the experiment").ClickAsync();

        await Expect(dashboard.State).ToHaveTextAsync("finished");
        Assert.Contains("47 assets", await ReportTextAsync(dashboard), StringComparison.Ordinal);
        Assert.Empty(dashboard.Faults);
    }

    [ChromiumFact]
    public async Task OnAPhoneEveryPageFitsAndUsersTextStaysText()
    {
        await using var dashboard = await Dashboard.OpenAsync(server, onPhone: true);
        var page = dashboard.Page;
        var name = Markup + new string('w', 60);

        await dashboard.SubmitAsync(Examples.BriefSpec.Replace("brief", name, StringComparison.Ordinal));
        await Expect(page.Locator("h1")).ToHaveTextAsync(name);
        Assert.Contains(name, await ReportTextAsync(dashboard), StringComparison.Ordinal);
        Assert.StartsWith("run,", await dashboard.SaveAsync("Save CSV of runs"), StringComparison.Ordinal);
        await dashboard.AssertFitsTheScreenAsync();

        await dashboard.SubmitAsync(Examples.EndlessSpec);
        await Expect(page.Locator(".islands .way")).ToHaveCountAsync(4);
        await dashboard.AssertFitsTheScreenAsync();
        await server.PostAsync($"/api/v1/experiments/{page.Url.Split('/')[^1]}/cancel");

        await dashboard.Link("Overview").ClickAsync();
        await Expect(dashboard.Link(name)).ToBeVisibleAsync();
        await dashboard.AssertFitsTheScreenAsync();

        await dashboard.Link("Portfolio").ClickAsync();
        await dashboard.DropAsync($"{Markup}.csv", Prices.Replace("BAN3", Markup, StringComparison.Ordinal));
        await dashboard.Button("Find the portfolio").ClickAsync();
        await Expect(page.Locator(".weights td").First).ToHaveTextAsync(Markup);
        await Expect(dashboard.Card("Portfolio")).ToBeInViewportAsync();
        await dashboard.AssertFitsTheScreenAsync();
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        Assert.Empty(dashboard.Faults);
    }

    [ChromiumFact]
    public async Task TheKeyboardDoesEverythingAndKeepsItsFocusThroughUpdates()
    {
        await using var dashboard = await Dashboard.OpenAsync(server, token: null);
        var page = dashboard.Page;
        await Expect(page.GetByLabel("Token")).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync(RunningServer.Token + "\n");

        await dashboard.PressAsync(dashboard.Link("New experiment"));
        var chooser = await page.RunAndWaitForFileChooserAsync(() => dashboard.PressAsync(page.Locator(".drop input")));
        await chooser.SetFilesAsync(Examples.PathOf("prices.csv"));
        await dashboard.TabToAsync(page.Locator("textarea"));
        await page.Keyboard.PressAsync("ControlOrMeta+a");
        await page.Keyboard.InsertTextAsync(Examples.EndlessSpec);
        await dashboard.PressAsync(dashboard.Button("Start the experiment"));

        await dashboard.PressAsync(dashboard.Button("Pause endless"));
        await Expect(dashboard.Button("Resume endless")).ToBeFocusedAsync();
        await page.Keyboard.PressAsync("Space");
        await Expect(page.Locator(".islands .way")).ToHaveCountAsync(4);
        await Expect(dashboard.Button("Pause endless")).ToBeFocusedAsync();

        await dashboard.PressAsync(dashboard.Button("Cancel endless"));
        await dashboard.PressAsync(dashboard.Button("Cancel the experiment"));
        var id = page.Url.Split('/')[^1];
        await dashboard.PressAsync(dashboard.Button("Delete endless"));
        await dashboard.PressAsync(dashboard.Button("Delete the experiment"));
        await Expect(dashboard.Card("Nodes")).ToBeVisibleAsync();
        await server.Client.GetAsync($"/api/v1/experiments/{id}").RefusedAsync(System.Net.HttpStatusCode.NotFound);
        Assert.Empty(dashboard.Faults);
    }

    [ChromiumFact]
    public async Task AProofsGapIsSeenToClose()
    {
        const string HardProof = """
            {
              "name": "proof", "data": ["prices.csv"],
              "options": { "algorithm": "exact", "objective": "cvar", "max-assets": 14, "max-short": "30%" }
            }
            """;
        await using var dashboard = await Dashboard.OpenAsync(server);
        await dashboard.SubmitAsync(HardProof);
        var shown = dashboard.Card("Proof").Locator("dd").First;

        var first = await shown.InnerTextAsync();
        await Expect(shown).Not.ToHaveTextAsync(first);

        Assert.True(Percent(await shown.InnerTextAsync()) < Percent(first));
        await Expect(dashboard.Card("Proof").Locator(".line")).ToHaveCountAsync(3);
        await server.PostAsync($"/api/v1/experiments/{dashboard.Page.Url.Split('/')[^1]}/cancel");
        Assert.Empty(dashboard.Faults);

        static double Percent(string text) => double.Parse(text.TrimEnd('%'), CultureInfo.InvariantCulture);
    }

    [ChromiumFact]
    public async Task AReaderPagesThroughTenThousandExperimentsAndOutlastsTheServersRestart()
    {
        using var first = new RunningServer(["--http", $"127.0.0.1:{FreePort.Next()}"]);
        await LongHistory.FillAsync(first);
        await using var dashboard = await Dashboard.OpenAsync(first, RunningServer.ReadToken);
        var list = dashboard.Card("Experiments");

        await Expect(list).ToContainTextAsync("1 to 10 of 10,000");
        await dashboard.Button("Older").ClickAsync();
        await Expect(list.Locator("li").First).ToContainTextAsync("e9989");
        await Expect(list.Locator("li")).ToHaveCountAsync(10);
        await Expect(list.Locator("li button")).ToHaveCountAsync(0);
        Assert.DoesNotContain("token", dashboard.Page.Url, StringComparison.Ordinal);
        Assert.Empty(dashboard.Faults);

        using (var process = System.Diagnostics.Process.GetProcessById(first.Program.Id))
        {
            process.Kill();
        }

        await Expect(dashboard.Page.GetByText("Reconnecting")).ToBeVisibleAsync();
        using var second = new RunningServer(["--http", first.Link.Authority, "--store", first.Store]);
        await Expect(dashboard.Page.GetByText("Reconnecting")).ToHaveCountAsync(0);
        await dashboard.Button("Oldest").ClickAsync();
        await Expect(list).ToContainTextAsync("9,991 to 10,000 of 10,000");
    }

    [ChromiumFact]
    public async Task AWrongTokenLeadsBackToSigningIn()
    {
        await using var dashboard = await Dashboard.OpenAsync(server, token: "from-the-last-start");

        await Expect(dashboard.Page.Locator("[role=alert]")).ToContainTextAsync("does not take that token");
        await Expect(dashboard.Page.GetByLabel("Token")).ToBeFocusedAsync();
    }

    /// <summary>Read from outside the frame, as Playwright's own scripts may not run in it either.</summary>
    private static async Task<string> ReportTextAsync(Dashboard dashboard)
    {
        var frame = dashboard.Page.Locator("iframe.report");
        const string Text = "frame => frame.contentDocument?.querySelector('main')?.innerText ?? ''";
        await Eventually.HoldsAsync(async () => await frame.EvaluateAsync<string>(Text) != "", "the report");
        return await frame.EvaluateAsync<string>(Text);
    }
}
