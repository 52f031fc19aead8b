using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ActorPortfolio.Serve.Tests.Support;

/// <summary><c>actorportfolio serve</c> as a process, on a free loopback port and with a store of its own.</summary>
public sealed partial class RunningServer : IDisposable
{
    public const string Token = "main-token-of-the-tests";
    public const string ReadToken = "reading-token-of-the-tests";

    public RunningServer()
        : this([])
    {
    }

    internal RunningServer(string[] args, bool makesToken = false)
    {
        string[] http = args.Contains("--http") ? [] : ["--http", "127.0.0.1:0"];
        string[] store = args.Contains("--cluster") || args.Contains("--store") ? [] : ["--store", Store];
        var start = TheProgram.StartInfo(["serve", .. http, .. store, .. args]);
        start.Environment["ACTORPORTFOLIO_TOKEN"] = makesToken ? null : Token;
        start.Environment["ACTORPORTFOLIO_READ_TOKEN"] = ReadToken;
        Program = new RunningProgram(start);
        try
        {
            Eventually.Holds(() => Program.Output.EndsWith('\n') || Program.HasExited, "the server to listen");
            Assert.False(Program.HasExited, Program.Error);
            Link = new Uri(LinkPattern().Match(Program.Output).Value);
            Client = ClientWith(Token);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ScratchFolder Folder { get; } = new();

    public string Store => Folder.PathOf("store.db");

    /// <summary>As it was printed.</summary>
    public Uri Link { get; }

    /// <summary>It sends the main token.</summary>
    public HttpClient Client { get; }

    internal RunningProgram Program { get; }

    public HttpClient ClientWith(string? token, HttpMessageHandler? handler = null) =>
        new(handler ?? new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Link, "/"),
            DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
        };

    public async Task<JsonNode> GetAsync(string path) => await (await Client.GetAsync(path)).JsonAsync();

    public async Task<JsonNode> PostAsync(string path, Form? form = null) =>
        await (await Client.PostAsync(path, form)).JsonAsync();

    /// <returns>The experiment's own path.</returns>
    public async Task<string> SubmitAsync(string spec, string? id = null)
    {
        var form = Form.OfPrices().Text("spec", spec);
        var submitted = await PostAsync("/api/v1/experiments", id is null ? form : form.Text("id", id));
        return $"/api/v1/experiments/{submitted["id"]}";
    }

    public Task AwaitStatusAsync(string path, string status) =>
        Eventually.HoldsAsync(async () => (string?)(await GetAsync(path))["status"] == status, $"the status {status}");

    public Task AwaitMetricAsync(string name, int value) => Eventually.HoldsAsync(
        async () => (await Client.GetStringAsync("/metrics")).Contains(
            string.Create(CultureInfo.InvariantCulture, $"\n{name} {value}\n"), StringComparison.Ordinal),
        $"{name} to be {value}");

    public void Dispose()
    {
        Client?.Dispose();
        Program.Dispose();
        Folder.Dispose();
    }

    [GeneratedRegex(@"https?://\S+")]
    private static partial Regex LinkPattern();
}
