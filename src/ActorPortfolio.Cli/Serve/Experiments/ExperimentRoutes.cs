using System.Globalization;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorPortfolio.Cli.Serve.Experiments;

/// <summary>The <c>experiment</c> commands as routes.</summary>
internal sealed class ExperimentRoutes(ServerSettings settings, Capacity capacity, IBackend backend)
{
    public const string AllPath = "/api/v1/experiments";
    public const string OnePath = AllPath + "/{id}";

    private const string StatusSchema = "ExperimentStatus";

    private ExperimentClient Client => backend.Patient;

    public Route[] All =>
    [
        new(
            HttpMethods.Get, AllPath, "listExperiments",
            "List a page of the experiments, newest first. X-Total-Count counts them all, and Link leads on.",
            ListAsync)
        {
            Query = Page.Query,
            Json = "ExperimentList",
        },
        new(HttpMethods.Post, AllPath, "submitExperiment", HelpOf("submit"), SubmitAsync)
        {
            Form = "ExperimentForm",
            Json = StatusSchema,
            Status = Status201Created,
        },
        new(HttpMethods.Get, OnePath, "getExperiment", HelpOf("status"), StatusAsync) { Json = StatusSchema },
        new(HttpMethods.Delete, OnePath, "deleteExperiment", HelpOf("delete"), DeleteAsync) { Json = "Deletion" },
        new ResultsRoute(capacity, backend).Route,
        Change("pause", (id, unwanted) => Client.PauseAsync(id, unwanted)),
        Change("resume", (id, unwanted) => Client.ResumeAsync(id, unwanted)),
        Change("cancel", (id, unwanted) => Client.CancelAsync(id, unwanted)),
        Change("retry", (id, unwanted) => Client.RetryAsync(id, unwanted)),
    ];

    public static string HelpOf(string command) => OperatorCommands.All.First(one => one.Name == command).Help;

    private Route Change(string command, Func<string, CancellationToken, Task<ExperimentStatus>> change)
    {
        return new(HttpMethods.Post, $"{OnePath}/{command}", $"{command}Experiment", HelpOf(command), ServeAsync)
        {
            Json = StatusSchema,
        };

        async Task ServeAsync(HttpContext http)
        {
            var found = await Client.FindAsync(Lookup.IdOf(http), http.RequestAborted);
            var changed = await change(found.Id, http.RequestAborted).RefusedAs(Status409Conflict);
            await http.Response.SendAsync(new StatusView(changed));
        }
    }

    private async Task ListAsync(HttpContext http)
    {
        var page = Page.Of(http.Request);
        var list = await Client.ListAsync(page.Offset, page.Limit, http.RequestAborted);
        http.Response.Headers["X-Total-Count"] = list.Total.ToString(CultureInfo.InvariantCulture);
        if (page.NextQuery(list.Total) is { } next)
        {
            http.Response.Headers.Link = $"<{AllPath}{next}>; rel=\"next\"";
        }

        await http.Response.SendAsync(new ExperimentListView(list.Experiments));
    }

    private async Task SubmitAsync(HttpContext http)
    {
        var form = new SubmissionForm(await UploadForm.ReadAsync(http, capacity));
        var said = new Diversion();
        http.Features.Set(said);
        var slot = await capacity.Submissions.WaitAsync(http.RequestAborted);
        var (plan, data) = await slot.SpendOn(
            () => said.During(() => form.Load(settings.Threads)), http.RequestAborted);

        var status = await Client.SubmitAsync(form.Id, plan, data, http.RequestAborted);
        status.Warnings.AddRange(said.Warnings);
        http.Response.Headers.Location = $"{AllPath}/{status.Id}";
        await http.Response.SendAsync(new StatusView(status));
    }

    private async Task StatusAsync(HttpContext http) =>
        await http.Response.SendAsync(new StatusView(await Client.FindAsync(Lookup.IdOf(http), http.RequestAborted)));

    private async Task DeleteAsync(HttpContext http)
    {
        var found = await Client.FindAsync(Lookup.IdOf(http), http.RequestAborted);
        await Client.DeleteAsync(found.Id, http.RequestAborted).RefusedAs(Status409Conflict);
        await http.Response.SendAsync(new FactsView(("id", found.Id), ("status", "deleted")));
    }
}
