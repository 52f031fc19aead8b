using System.Net;

namespace ActorPortfolio.Serve.Tests.Safety;

/// <summary>A server with room for one solve and one megabyte.</summary>
public sealed class SmallServer : IDisposable
{
    public RunningServer Server { get; } = new(["--max-solves", "1", "--max-upload", "1"]);

    public void Dispose() => Server.Dispose();
}

public sealed class LimitTests(SmallServer small) : IClassFixture<SmallServer>
{
    private const string Optimize = "/api/v1/optimize";
    private const string Solves = "actorportfolio_server_solves";

    private readonly RunningServer server = small.Server;

    [Fact]
    public async Task ALargeUploadIsRefusedBeforeItIsSent()
    {
        using var upload = await RawConnection.BeginUploadAsync(server, 1_000_001);

        Assert.Equal("HTTP/1.1 413 Payload Too Large", await upload.ReadLineAsync());
    }

    [Fact]
    public async Task AnUploadThatDoesNotTellItsSizeIsRefusedAtTheLimit()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, Optimize)
        {
            Content = new Form().File("data", "large.csv", new string('1', 1_000_001)),
            Headers = { TransferEncodingChunked = true },
        };

        await server.Client.SendAsync(request)
            .RefusedAsync(HttpStatusCode.RequestEntityTooLarge, "1 MB", "--max-upload");
    }

    [Theory]
    [InlineData(Examples.EndlessOptions)]
    [InlineData("""{ "algorithm": "saipo", "pilot-runs": 10000, "pilot-chain-length": 1000000 }""")]
    public async Task ASecondSolveIsRefusedAtOnceAndAClientThatLeavesFreesItsSlot(string endless)
    {
        using var leaving = new CancellationTokenSource();
        var abandoned = server.Client.PostAsync(Optimize, Form.OfPrices(endless), leaving.Token);
        await server.AwaitMetricAsync(Solves, 1);

        using var second = await RawConnection.BeginUploadAsync(server, 1000);
        Assert.Equal("HTTP/1.1 429 Too Many Requests", await second.ReadLineAsync());
        var refused = server.Client.PostAsync(Optimize, Form.OfPrices());
        Assert.NotNull((await refused).Headers.RetryAfter);
        await refused.RefusedAsync(HttpStatusCode.TooManyRequests, "--max-solves");

        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        await server.AwaitMetricAsync(Solves, 0);
        Assert.Equal("optimal", (string?)(await server.PostAsync(Optimize, Form.OfPrices()))["status"]);
    }

    [Fact]
    public async Task APathOfVeryManyPartsIsRefusedLikeAnyOtherThatWasNotSent()
    {
        var path = string.Join('/', Enumerable.Repeat("a", 300_000));

        await server.Client.PostAsync(Optimize, Form.OfPrices($$"""{ "groups": "{{path}}" }"""))
            .RefusedAsync(HttpStatusCode.BadRequest);
    }

    [Fact]
    public async Task AnIdThatNoUrlCanHoldIsRefused()
    {
        var form = Form.OfPrices().Text("spec", """{ "data": ["prices.csv"] }""").Text("id", "..");

        await server.Client.PostAsync("/api/v1/experiments", form).RefusedAsync(HttpStatusCode.BadRequest, "URL");
    }

    [Fact]
    public async Task AClientThatStallsInItsUploadHoldsNoSlot()
    {
        using var stalled = await RawConnection.BeginUploadAsync(server, 1000);
        Assert.Equal("HTTP/1.1 100 Continue", await stalled.ReadLineAsync());

        var result = await server.PostAsync(Optimize, Form.OfPrices());

        Assert.Equal("optimal", (string?)result["status"]);
    }

    [Fact]
    public async Task AClientThatDoesNotReadItsAnswerHoldsNoSlot()
    {
        // The answer is many times what the sockets can hold.
        var form = Form.OfPrices("""{ "points": 20000, "assets": ["BAN1", "BAN2", "MIN1"] }""");
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/frontier") { Content = form };
        using var unread = await server.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);

        var result = await server.PostAsync(Optimize, Form.OfPrices());

        Assert.True(unread.Content.Headers.ContentLength > 10_000_000);
        Assert.Equal("optimal", (string?)result["status"]);
    }

    [Fact]
    public async Task AStreamWhoseClientLeavesIsClosed()
    {
        using (var stream = await server.Client.OpenStreamAsync("/api/v1/events"))
        {
            var events = await stream.EventsAsync(item => item.EventType == "experiments");
            Assert.Equal(["cluster", "experiments"], events.Select(item => item.EventType));
            await server.AwaitMetricAsync("actorportfolio_server_streams", 1);
        }

        await server.AwaitMetricAsync("actorportfolio_server_streams", 0);
    }
}
