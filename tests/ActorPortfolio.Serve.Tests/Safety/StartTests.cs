using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography.X509Certificates;

namespace ActorPortfolio.Serve.Tests.Safety;

public sealed class StartTests
{
    // Should a refusal fail, this store keeps the server from ever listening.
    private const string UnusableStore = "--store=README.md/store.db";

    [Theory]
    [InlineData("--http 0.0.0.0:0", "needs TLS")]
    [InlineData("--http [::]:0", "--insecure")]
    [InlineData("--http 127.0.0.1:99999", "--http needs HOST:PORT")]
    [InlineData("--https-key site.key", "needs its --https-certificate")]
    [InlineData("--https-certificate README.md", "PEM files")]
    [InlineData("--allow-host https://lab.example", "without a scheme or a port")]
    [InlineData("--max-solves 0", "from 1 to 256")]
    [InlineData("--tls certs", "Add --cluster")]
    [InlineData("--cluster 127.0.0.1:0", "--store has no effect with --cluster")]
    public void UnsafeOrIdleOptionsAreRefused(string args, string phrase) =>
        TheProgram.Run(["serve", UnusableStore, .. args.Split(' ')]).Refused(phrase);

    [Theory]
    [InlineData(" ", "", "is set but empty")]
    [InlineData("two words", "", "no header can carry")]
    [InlineData("same-token", "same-token", "a token of its own")]
    public void UnfitTokensAreRefusedWithoutBeingQuoted(string token, string readToken, string phrase)
    {
        var start = TheProgram.StartInfo("serve", UnusableStore);
        start.Environment["ACTORPORTFOLIO_TOKEN"] = token;
        start.Environment["ACTORPORTFOLIO_READ_TOKEN"] = readToken;

        var run = TheProgram.Run(start);

        run.Refused(phrase);
        Assert.DoesNotMatch("two words|same-token", run.Error);
    }

    [Fact]
    public async Task AMadeTokenIsPrintedInTheLinkAndNoTokenIsLogged()
    {
        using var server = new RunningServer(["--log-level", "debug"], makesToken: true);
        var token = server.Link.Fragment["#token=".Length..];
        using var client = server.ClientWith(token);

        await client.GetAsync($"/api/v1/cluster?token={token}").RefusedAsync(HttpStatusCode.BadRequest);
        await client.GetAsync($"/api/v1/experiments/{token}").RefusedAsync(HttpStatusCode.NotFound);
        await client.GetAsync($"/{RunningServer.ReadToken}").RefusedAsync(HttpStatusCode.NotFound);
        await server.Client.GetAsync("/metrics").RefusedAsync(HttpStatusCode.Unauthorized);

        var log = server.Program.WaitForError("GET /metrics from 127.0.0.1: 401").Error;
        Assert.Matches("^[0-9a-f]{48}$", token);
        Assert.Contains("/api/v1/experiments/***", log, StringComparison.Ordinal);
        Assert.DoesNotMatch($"{token}|{RunningServer.Token}|{RunningServer.ReadToken}", log);
    }

    [Fact]
    public void AGivenTokenIsNotPrintedAndOnlyLoopbackIsListenedOn()
    {
        using var server = new RunningServer();

        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        var second = TheProgram.Run("serve", "--http", server.Link.Authority, "--store", server.Store);

        Assert.Equal($"The dashboard is at http://127.0.0.1:{server.Link.Port}/\n", server.Program.Output);
        Assert.Equal(IPAddress.Loopback, listeners.Single(one => one.Port == server.Link.Port).Address);
        second.Refused($"Cannot listen on {server.Link.Authority}", "Give --http another address");
    }

    [Fact]
    public async Task ItServesHttpsAndAnswersToAnAllowedName()
    {
        using var folder = new ScratchFolder();
        ServerCertificates.Write(folder.Root, "unused");
        using var server = new RunningServer(
        [
            "--http", "localhost:0", "--allow-host", "lab.example",
            "--https-certificate", folder.PathOf("server.pem"), "--https-key", folder.PathOf("server.key"),
        ]);
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(folder.PathOf("ca.pem"));
        var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } };
        using var client = server.ClientWith(RunningServer.Token, handler);

        var result = await (await client.PostAsync("/api/v1/optimize", Form.OfPrices())).JsonAsync();
        using var byName = await RawConnection.OpenAsync(server, trust);
        await byName.SendAsync("GET /healthz HTTP/1.1\r\nHost: lab.example\r\nOrigin: https://lab.example\r\n\r\n");

        Assert.Equal(("https", "optimal"), (server.Link.Scheme, (string?)result["status"]));
        Assert.Equal("HTTP/1.1 200 OK", await byName.ReadLineAsync());
    }
}
