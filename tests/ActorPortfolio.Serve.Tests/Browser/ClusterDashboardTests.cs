using System.Globalization;
using ActorPortfolio.Reports.Tests.Html;
using static Microsoft.Playwright.Assertions;

namespace ActorPortfolio.Serve.Tests.Browser;

public sealed class ClusterDashboardTests
{
    [ChromiumFact]
    public async Task ABrowserSteersAnExperimentThroughAKilledWorkerAndAFailOver()
    {
        using var cluster = new LocalCluster(coordinators: 3, workers: 2);
        await using var dashboard = await Dashboard.OpenAsync(cluster.Server);
        var page = dashboard.Page;
        await Expect(dashboard.Card("Totals")).ToContainTextAsync("Nodes up5 of 5");
        await page.EvaluateAsync("window.wasNeverReloaded = true");

        await dashboard.SubmitAsync(Examples.EndlessSpec);
        await Expect(dashboard.State).ToHaveTextAsync("running");
        await Expect(page.Locator(".islands .member")).ToHaveCountAsync(4);
        await Expect(page.Locator(".islands .way")).ToHaveCountAsync(4);
        await Expect(dashboard.Card("Progress").Locator(".line")).ToHaveCountAsync(2);
        await AwaitProgressAsync(dashboard);

        await dashboard.Button("Pause endless").ClickAsync();
        await Expect(dashboard.State).ToHaveTextAsync("paused");
        await cluster.Server.AwaitMetricAsync($"actorportfolio_node_busy_threads{{node=\"{cluster.Workers[0]}\"}}", 0);
        await dashboard.Button("Resume endless").ClickAsync();
        await Expect(dashboard.State).ToHaveTextAsync("running");

        await dashboard.Link("Overview").ClickAsync();
        await Expect(dashboard.Node(cluster.Workers[0])).ToContainTextAsync("1 of 1 thread busy");
        cluster.Kill(cluster.Workers[0]);
        await Expect(dashboard.Node(cluster.Workers[0]).Locator(".badge")).ToHaveTextAsync("left");
        await Expect(dashboard.Node(cluster.Coordinators[0])).ToContainTextAsync("active coordinator");

        await dashboard.Link("endless").ClickAsync();
        await Expect(dashboard.State).ToHaveTextAsync("running");
        cluster.Kill(cluster.Coordinators[0]);
        await cluster.Server.AwaitMetricAsync("actorportfolio_cluster_up", 1);
        await AwaitProgressAsync(dashboard);
        await Expect(page.GetByText("Reconnecting")).ToHaveCountAsync(0);

        await dashboard.Button("Cancel endless").ClickAsync();
        await dashboard.Button("Cancel the experiment").ClickAsync();
        await Expect(dashboard.State).ToHaveTextAsync("cancelled");
        await dashboard.Link("Overview").ClickAsync();
        await Expect(dashboard.Card("Totals")).ToContainTextAsync("Nodes up3 of 3");
        await Expect(page.GetByText("active coordinator")).ToHaveCountAsync(1);
        Assert.True(await page.EvaluateAsync<bool>("window.wasNeverReloaded"));
        Assert.Empty(dashboard.Faults);
    }

    /// <summary>Waits until the page has shown the first member at ever later epochs.</summary>
    private static async Task AwaitProgressAsync(Dashboard dashboard)
    {
        var cell = dashboard.Card("Running now").Locator("td.number").First;
        async Task<int> EpochAsync() =>
            int.Parse(await cell.InnerTextAsync(), NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

        var (last, gains) = (await EpochAsync(), 0);
        await Eventually.HoldsAsync(
            async () =>
            {
                var epoch = await EpochAsync();
                gains += epoch > last ? 1 : 0;
                last = epoch;
                return gains == 3;
            },
            "the page to show progress");
    }
}
