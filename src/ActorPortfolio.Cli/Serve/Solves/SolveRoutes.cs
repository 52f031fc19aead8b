using System.Text;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Reports.Text;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Solves;

/// <summary>Runs <c>optimize</c>, <c>inspect</c>, <c>frontier</c> and <c>backtest</c> for clients.</summary>
internal sealed class SolveRoutes(ServerSettings settings, Capacity capacity)
{
    private const string Summary =
        " The server's own threads compute it. With 'Accept: text/event-stream' the answer is a stream of the events "
        + "progress, warning, and at last result or error.";

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    public IReadOnlyList<ServedCommand> Commands { get; } = ServedCommand.CreateAll();

    public IEnumerable<Route> All => Commands.Select(command => new Route(
        HttpMethods.Post,
        $"/api/v1/{command.Name}",
        command.Name,
        $"The command '{command.Name}'.{Summary}",
        http => ServeAsync(http, command))
    {
        Query = WantedAnswer.Query,
        Form = command.Title + "Form",
        Json = command.Title + "Result",
        OtherMediaTypes = [.. ResultFormat.MediaTypesBesidesJson(command.Formats), MediaTypes.Events],
    });

    /// <summary>A quick refusal comes before the first event, and so keeps its own status.</summary>
    private static async Task ShowProgressAsync(HttpResponse response, Task solving, Diversion said)
    {
        while (true)
        {
            await solving.WaitAsync(ProgressInterval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (solving.IsCompleted)
            {
                return;
            }

            await response.SendEventsAsync(ProgressEvent(said.Progress));
        }
    }

    private static ServerEvent ProgressEvent(ProgressLine? line) => new("progress", JsonBytes.OfObject(json =>
    {
        var counted = line?.Counted;
        json.WriteString("text", line?.Text ?? "Starting");
        json.WriteFinite("done", counted?.Done);
        json.WriteFinite("total", counted?.Total);
    }));

    private async Task ServeAsync(HttpContext http, ServedCommand command)
    {
        var wanted = WantedAnswer.Of(http.Request, command);
        capacity.Solves.RefuseIfFull();
        var form = new SolveForm(await UploadForm.ReadAsync(http, capacity), command);
        var said = new Diversion();
        http.Features.Set(said);

        var caller = new HttpCaller(command, form, wanted, settings.Threads, http.RequestAborted);
        var solving = capacity.Solves.Take().SpendOn(() => said.During(caller.Run), http.RequestAborted);
        if (wanted.IsStream)
        {
            // Even if the client leaves, its files must outlast the thread that reads them.
            await Task.WhenAll(solving, ShowProgressAsync(http.Response, solving, said));
        }

        var answer = await solving;
        var warnings = said.Warnings.Except(answer.WarningsInBody);
        if (wanted.IsStream)
        {
            var warned = warnings.Select(warning => new ServerEvent("warning", Encoding.UTF8.GetBytes(warning)));
            await http.Response.SendEventsAsync([.. warned, .. answer.Extras, new("result", answer.Body)]);
            return;
        }

        http.Response.Describe(wanted.Format, warnings);
        await http.Response.SendAsync(wanted.Format.MediaType, answer.Body);
    }
}
