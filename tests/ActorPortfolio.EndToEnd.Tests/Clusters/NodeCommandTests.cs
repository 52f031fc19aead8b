using System.Net;
using System.Net.Sockets;
using ActorPortfolio.Cli.Clusters;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class NodeCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string address = $"127.0.0.1:{FreePort.Next()}";

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--listen 0.0.0.0:0", "--tls DIR")]
    [InlineData("--listen 127.0.0.1:port", "HOST:PORT")]
    [InlineData("--listen 127.0.0.1:0 --roles worker", "--seeds")]
    [InlineData("--listen 127.0.0.1:0 --roles wroker", "Did you mean 'worker'?")]
    [InlineData("--listen 127.0.0.1:0 --tls nowhere", "cluster certificates")]
    [InlineData("--listen 127.0.0.1:0 --config nowhere.json", "Cannot read the settings file")]
    public void A_node_that_cannot_run_says_why(string options, string cause) => TheProgram.Run(["node", "--store", folder.PathOf("store.db"), .. options.Split(' ')]).Refused(cause);

    [Theory]
    [InlineData("""{ "seed": ["a"] }""", "Did you mean 'seeds'?")]
    [InlineData("""{ "store": postgres://me:hunter2@db }""", "line 1")]
    [InlineData("""{ "threads": {} }""", "'threads' needs")]
    [InlineData("""{ "threads": 1, "threads": 2 }""", "twice")]
    [InlineData("[]", "JSON object")]
    public void A_wrong_settings_file_is_refused_without_quoting_it(string content, string cause)
    {
        var message = Assert.Throws<InputException>(() => NodeFile.Read(folder.Write("node.json", content))).ToString();
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "Nothing listens at")]
    [InlineData(true, "says nothing")]
    public void An_unreachable_cluster_is_reported_with_the_cause(bool listening, string cause)
    {
        using var mute = new TcpListener(IPEndPoint.Parse(address));
        if (listening)
        {
            mute.Start();
        }

        var run = TheProgram.Run("experiment", "list", "--cluster", address);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [PostgresFact]
    public void A_node_with_TLS_and_PostgreSQL_serves_its_clients_never_shows_the_password_and_drains_on_SIGTERM()
    {
        using var server = new PostgresServer();
        var (url, certificates) = (server.CreateDatabase(), folder.PathOf("certs"));
        TheProgram.Run("cluster", "certificates", certificates).Succeeded();
        var settings = folder.Write("node.json", $$"""{ "listen": "{{address}}", "tls": "certs", "store": "{{url}}", "log-level": "debug", "threads": 1, /* a comment */ }""");
        using var node = TheProgram.Start("node", "--config", settings).WaitForError("coordinator-active");

        var spec = folder.Spec("secure", """ "repetitions": 2, "options": { "algorithm": "saipo" } """);
        var finished = TheProgram.Run("experiment", "run", spec, "--id", "e", "--cluster", address, "--tls", certificates, "--format", "json").Succeeded();
        Assert.Contains("--tls", TheProgram.Run("experiment", "list", "--cluster", address).Error, StringComparison.Ordinal);
        var wrongPassword = TheProgram.Run("experiment", "list", "--store", url.Replace("s3cret", "wrong", StringComparison.Ordinal));
        wrongPassword.Refused("password authentication failed");
        var unknown = TheProgram.Run("experiment", "status", "other", "--cluster", address, "--tls", certificates);
        unknown.Refused("postgres://portfolio@127.0.0.1");
        Assert.Equal(finished.Output, TheProgram.Run("experiment", "results", "e", "--store", url, "--format", "json").Succeeded().Output);

        server.Stop();
        node.WaitForError("store-unavailable");
        var shown = TheProgram.Run("cluster", "show", "--cluster", address, "--tls", certificates).Succeeded();
        Assert.Contains("Waiting for the store", shown.Error, StringComparison.Ordinal);
        var ended = node.Signal("TERM").WaitForExit().Succeeded();
        Assert.Contains("node-draining", ended.Error, StringComparison.Ordinal);
        Assert.All([finished, wrongPassword, unknown, shown, ended], run => Assert.DoesNotContain("hunter2", run.Output + run.Error, StringComparison.Ordinal));
    }

    [Fact]
    public void A_misplaced_or_malformed_store_never_shows_its_password() => Assert.All(
        [
            TheProgram.Run("experiment", "list", "postgres://user:hunter2@127.0.0.1/db"),
            TheProgram.Run("experiment", "list", "--store", "postgres://user@127.0.0.1/db&password=hunter2"),
            TheProgram.Run("node", "--config", folder.Write("bad.json", $$"""{ "listen": "{{address}}", "store": "postgres:/user:hunter2@127.0.0.1/db" }""")),
        ],
        run =>
        {
            run.Refused("postgres://");
            Assert.DoesNotContain("hunter2", run.Output + run.Error, StringComparison.Ordinal);
        });

    [Fact]
    public void The_manual_has_every_operator_command_with_its_pbm_form_and_every_option_of_a_node()
    {
        var (commands, nodes) = (File.ReadAllText(Path.Combine(Repository.Root, "docs", "cluster.md")), File.ReadAllText(Path.Combine(Repository.Root, "docs", "nodes.md")));
        Assert.All(OperatorCommands.All, command =>
        {
            var (words, argument) = ($"{command.Palette} {command.Name}", command.Argument?.Name);
            Assert.Contains(argument is null ? $"| `{words}` | `{words}` |" : $"| `{words} {argument}` | `{words} --{argument.ToLowerInvariant()} {argument}` |", commands, StringComparison.Ordinal);
        });
        Assert.All(NodeOptions.All, option => Assert.Contains($"| `--{option.Name}", nodes, StringComparison.Ordinal));
    }
}
