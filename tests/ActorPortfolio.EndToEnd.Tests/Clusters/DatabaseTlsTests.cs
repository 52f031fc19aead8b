namespace ActorPortfolio.EndToEnd.Tests.Clusters;

/// <summary>The real program, with libpq's variables in its real environment.</summary>
public sealed class DatabaseTlsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [PostgresFact]
    public void A_wrong_authority_or_a_missing_key_ends_a_node_and_the_right_files_run_an_experiment()
    {
        using var server = new PostgresServer();
        ServerCertificates.Write(folder.PathOf("right"), PostgresServer.User);
        ServerCertificates.Write(folder.PathOf("wrong"), PostgresServer.User);
        server.UseTls(folder.PathOf("right"), "hostssl all all all cert", "host all all all reject");
        var url = server.CreateDatabase("localhost");
        string[] node = ["node", "--listen", $"127.0.0.1:{FreePort.Next()}", "--store", url];

        Run(node, ("PGSSLMODE", "require"), ("PGSSLROOTCERT", "wrong/ca.pem")).Refused("not trusted by wrong/ca.pem");
        Run(node, ("PGSSLKEY", "missing.key")).Refused("PGSSLKEY names missing.key");
        Run(node, ("PGSSLROOTCERT", "")).Refused("not trusted by this machine's authorities");
        Run(node, ("PGSSLCERT", ""), ("PGSSLKEY", "")).Refused("requires a valid client certificate");

        // The server takes no connection without the certificate, so the journal must have used it too.
        var spec = folder.Spec("secure", """ "repetitions": 2, "options": { "algorithm": "saipo" } """);
        Run(["experiment", "run", spec, "--store", url]).Succeeded();
        Assert.Equal("finished|2", server.Query("SELECT status, runs_done FROM experiments", "store1"));
    }

    private ProgramRun Run(string[] args, params (string Name, string Value)[] changes)
    {
        (string Name, string Value)[] right =
        [
            ("HOME", folder.Root),
            ("PGSSLMODE", "verify-full"),
            ("PGSSLROOTCERT", "right/ca.pem"),
            ("PGSSLCERT", "right/client.pem"),
            ("PGSSLKEY", "right/client.key"),
        ];
        var start = TheProgram.StartInfo(args);
        start.WorkingDirectory = folder.Root;
        foreach (var (name, value) in right.Concat(changes))
        {
            start.Environment[name] = value;
        }

        return TheProgram.Run(start);
    }
}
