using System.Diagnostics;
using System.Text.Json.Nodes;
using ActorPortfolio.Benchmarks.Cli;
using ActorPortfolio.Benchmarks.Search;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Serve;

/// <summary>
/// A dashboard here is the stream that its page holds open. The drawing is left out, as browsers run on other machines.
/// </summary>
internal sealed class DashboardsBenchmark : IBenchmark
{
    private const int Dashboards = 50;
    private const int Rounds = 7;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(25);

    public string Name => "dashboards";

    public string Description =>
        $"The paper's study on a server, alone and with {Dashboards} dashboards open. "
        + "Takes a published folder, else publishes one.";

    public async Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        using var server = Start(Published.Program(args.FirstOrDefault(), scratch), scratch);
        var link = new Uri((await server.StandardOutput.ReadLineAsync())!.Split(' ')[^1]);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = link };
        client.DefaultRequestHeaders.Authorization = new("Bearer", link.Fragment["#token=".Length..]);

        await TimeAsync(client, server, Dashboards);
        var rounds = new List<(Cost Alone, Cost Watched)>();
        for (var round = 0; round < Rounds; round++)
        {
            rounds.Add((await TimeAsync(client, server, 0), await TimeAsync(client, server, Dashboards)));
        }

        server.StandardInput.Close();
        await server.WaitForExitAsync();
        Console.WriteLine($"{$"Median of {Rounds} rounds",-24}{"alone",8}{"watched",9}{"ratio",8}");
        Print("Seconds", cost => cost.Seconds);
        Print("The server's CPU seconds", cost => cost.CpuSeconds);
        var events = rounds.Average(round => round.Watched.Events) / Dashboards;
        Console.WriteLine($"Each dashboard got {events:F0} events.");

        void Print(string name, Func<Cost, double> figure)
        {
            var alone = rounds.Select(round => figure(round.Alone)).Median();
            var watched = rounds.Select(round => figure(round.Watched)).Median();
            var ratio = rounds.Select(round => figure(round.Watched) / figure(round.Alone)).Median();
            Console.WriteLine($"{name,-24}{alone,8:F2}{watched,9:F2}{ratio,8:F3}");
        }
    }

    private static Process Start(string program, ScratchFolder scratch)
    {
        var store = scratch.PathOf("store.db");
        string[] args = ["serve", "--private", "--http=127.0.0.1:0", "--log-level=error", "--store", store];
        var start = new ProcessStartInfo(program, args) { RedirectStandardInput = true, RedirectStandardOutput = true };
        start.Environment.Remove("ACTORPORTFOLIO_TOKEN");
        return Process.Start(start)!;
    }

    private static async Task<Cost> TimeAsync(HttpClient client, Process server, int dashboards)
    {
        var prices = await File.ReadAllBytesAsync(Repository.Shared("data/bmv-2017-2018.csv"));
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Studies.PaperFile), "spec" },
            { new ByteArrayContent(prices), "data", "prices.csv" },
        };
        using var submitted = (await client.PostAsync("/api/v1/experiments", form)).EnsureSuccessStatusCode();
        var path = submitted.Headers.Location!.ToString();
        var (clock, cpuBefore) = (Stopwatch.StartNew(), server.TotalProcessorTime);

        // One in five shows the overview, and the others the experiment, which is the heavier page.
        using var closing = new CancellationTokenSource();
        var watching = Task.WhenAll(Enumerable.Range(0, dashboards).Select(number =>
            CountEventsAsync(client, number % 5 == 0 ? "/api/v1/events?limit=10" : $"{path}/events", closing.Token)));
        while ((string?)JsonNode.Parse(await client.GetStringAsync(path))!["status"] is "queued" or "running")
        {
            await Task.Delay(Poll);
        }

        var (seconds, cpu) = (clock.Elapsed.TotalSeconds, server.TotalProcessorTime - cpuBefore);
        await closing.CancelAsync();
        return new Cost(seconds, cpu.TotalSeconds, (await watching).Sum());
    }

    private static async Task<int> CountEventsAsync(HttpClient client, string path, CancellationToken closing)
    {
        var events = 0;
        try
        {
            using var stream = new StreamReader(await client.GetStreamAsync(path, closing));
            while (await stream.ReadLineAsync(closing) is { } line)
            {
                events += line.Length == 0 ? 1 : 0;
            }
        }
        catch (OperationCanceledException)
        {
            // The study has ended.
        }

        return events;
    }

    private sealed record Cost(double Seconds, double CpuSeconds, int Events);
}
