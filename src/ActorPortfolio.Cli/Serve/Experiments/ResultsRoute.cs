using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace ActorPortfolio.Cli.Serve.Experiments;

/// <summary><c>experiment results</c> as a route.</summary>
internal sealed class ResultsRoute(Capacity capacity, IBackend backend)
{
    /// <summary>Longer results wait for their client in a temporary file.</summary>
    private const int MostBytesInMemory = 8 << 20;

    private static readonly QueryParameter Runs =
        new("runs", "boolean", "A record for each run, in place of each cell (false).");

    public Route Route => new(
        HttpMethods.Get,
        ExperimentRoutes.OnePath + "/results",
        "getResults",
        ExperimentRoutes.HelpOf("results"),
        ServeAsync)
    {
        Query = [ResultFormat.Parameter, Runs],
        Json = "ExperimentResults",
        OtherMediaTypes = ResultFormat.MediaTypesBesidesJson(ResultFormat.All),
    };

    private static string ReportOf(IResultView view)
    {
        var page = new ReportPage(view.Warnings);
        view.AddTo(page);
        return page.ToString();
    }

    private async Task ServeAsync(HttpContext http)
    {
        var format = ResultFormat.Of(http.Request, ResultFormat.All);
        var byRun = Runs.OneOf(http.Request, "true", "false") == "true";
        if (byRun && format == ResultFormat.Html)
        {
            throw new InputException("'runs' has no effect on the report. Ask for format=csv, or leave it out.");
        }

        var unwanted = http.RequestAborted;
        var found = await backend.Patient.FindAsync(Lookup.IdOf(http), unwanted);
        await using var body = new FileBufferingWriteStream(MostBytesInMemory);
        var slot = await capacity.Summaries.WaitAsync(unwanted);
        var warnings = await slot.SpendOn(() => Write(found.Id, format, byRun, body, unwanted), unwanted);

        http.Response.Describe(format, format.HoldsWarnings ? [] : warnings);
        http.Response.ContentLength = body.Length;
        await body.DrainBufferAsync(http.Response.Body, unwanted);
    }

    /// <summary>Waits for the nodes on the slot's own thread, so that the statistics are computed there too.</summary>
    private IReadOnlyList<string> Write(
        string id, ResultFormat format, bool byRun, Stream body, CancellationToken unwanted)
    {
        var client = backend.Patient;
        var stored = client.ResultsAsync(id, unwanted).GetAwaiter().GetResult();
        var needsData = format == ResultFormat.Html || stored.Plan.NeedsDataForResults();
        var data = needsData ? client.DataAsync(stored, unwanted).GetAwaiter().GetResult() : null;
        var view = OperatorCommands.ViewOfAsync(client, stored, data, needsData).GetAwaiter().GetResult();
        format.Write(byRun ? view.ByRun() : view, () => ReportOf(view), body);
        return view.Warnings;
    }
}
