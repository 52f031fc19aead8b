using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class RemoteOptimizeTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>, IDisposable
{
    private readonly ScratchFolder folder = new();

    private string[] Hard =>
        ["optimize", folder.Write("hard.csv", SyntheticMarket.ToCsv(HardProof.Data)), .. HardProof.Arguments];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_proof_on_three_nodes_has_the_bits_of_one_thread_and_its_id_leads_back_to_it()
    {
        string[] args = [.. Hard, "--proof-nodes", "20000"];
        var alone = TheProgram.Run([.. args, "--threads", "1", "--format", "json"]).Succeeded().Json;
        var spread = cluster.Run([.. args, "--id", "spread"]).Succeeded();
        var again = cluster.Run([.. args, "--id", "spread"]).Succeeded();

        Assert.Equal(Studies.Timeless(alone), Studies.Timeless(spread.Json));
        Assert.Equal(spread.Output, again.Output);
        Assert.Contains("--id spread comes back", spread.Error, StringComparison.Ordinal);
        Assert.Equal(2, cluster.Nodes.Count(node => node.Error.Contains("Hosting subtrees of run 0 of spread")));
        cluster.Run([.. args, "--id", "spread", "--seed", "2"]).Refused("other options or data");
    }

    [Fact]
    public void New_cash_and_its_orders_are_the_same_on_the_nodes()
    {
        var holdings = folder.Write("held.csv", "ticker,shares\nBAN1,100\nENE2,50\nFOO1,80\n");
        string[] args =
        [
            "optimize", Studies.Prices, "--max-assets", "4", "--holdings", holdings, "--max-turnover", "10%",
            "--budget", "90000", "--cost", "0.1%",
        ];
        var alone = TheProgram.Run([.. args, "--format", "json"]).Succeeded().Json;
        Assert.Equal(Studies.Timeless(alone), Studies.Timeless(cluster.Run(args).Succeeded().Json));
    }

    [Fact]
    public void An_operator_sees_the_gap_close_and_cancelling_prints_the_best_portfolio_so_far()
    {
        using var waiting = TheProgram.Start(
            [.. Hard, "--id", "hard", "--cluster", cluster.Address, "--format", "json"]);
        waiting.WaitForError("Experiment hard.");
        var running = Studies.Until(HasManyNodes, "experiment", "status", "hard", "--cluster", cluster.Address);
        waiting.WaitForError(" nodes");
        Assert.Matches("best variance [0-9.]+, bound [0-9.]+, gap [0-9.]+%, [0-9,]+ nodes", waiting.Error);

        cluster.Run("experiment", "cancel", "hard").Succeeded();
        var cancelled = waiting.WaitForExit();
        var stored = cluster.Run("experiment", "results", "hard").Succeeded().Json.GetProperty("unfinished")[0];
        var shown = TheProgram.Run("experiment", "results", "hard", "--cluster", cluster.Address).Output;

        Assert.Equal((130, "interrupted"), (cancelled.ExitCode, cancelled.Json.Text("stoppedBy")));
        Assert.InRange(Gap(cancelled.Json), 1e-6, Gap(running.GetProperty("teams")[0]));
        Assert.Contains("was cancelled, and cannot go on", cancelled.Error, StringComparison.Ordinal);
        Assert.Equal(cancelled.Json.Text("value"), stored.Text("value"));
        Assert.Contains("The best portfolio of run 0", shown, StringComparison.Ordinal);
    }

    [Fact]
    public void Interrupting_the_wait_prints_the_answer_so_far_and_leaves_the_proof_running()
    {
        using var waiting = TheProgram.Start(
            [.. Hard, "--id", "left", "--cluster", cluster.Address, "--format", "json"]);
        waiting.WaitForError("Experiment left.");
        var running = Studies.Until(HasManyNodes, "experiment", "status", "left", "--cluster", cluster.Address);
        waiting.Signal("INT");
        var interrupted = waiting.WaitForExit();
        var status = cluster.Run("experiment", "status", "left").Succeeded().Json.Text("status");
        cluster.Run("experiment", "cancel", "left").Succeeded();

        Assert.Equal((130, "running"), (interrupted.ExitCode, status));
        Assert.InRange(Gap(interrupted.Json), 1e-6, Gap(running.GetProperty("teams")[0]));
    }

    [Fact]
    public void A_papers_method_that_is_cancelled_during_its_proof_keeps_its_answer()
    {
        var prices = folder.Write("wide.csv", SyntheticMarket.ToCsv(HardProof.WideData));
        using var waiting = TheProgram.Start(
        [
            "optimize", prices, "--objective", "variance", "--max-assets", "12", "--algorithm", "ta",
            "--thresholds", "5", "--gap", "0", "--id", "paper", "--cluster", cluster.Address, "--format", "json",
        ]);
        waiting.WaitForError(", bound ");
        cluster.Run("experiment", "cancel", "paper").Succeeded();
        var cancelled = waiting.WaitForExit();

        Assert.Equal((130, "ta"), (cancelled.ExitCode, cancelled.Json.Text("algorithm")));
        Assert.True(cancelled.Json.GetProperty("bound").GetDouble() < cancelled.Json.GetProperty("value").GetDouble());
    }

    [Fact]
    public void Impossible_limits_and_an_idle_id_are_refused()
    {
        cluster.Run("optimize", Studies.Prices, "--min-return", "900%").Refused("--min-return");
        TheProgram.Run("optimize", Studies.Prices, "--id", "idle").Refused("--id belongs to --cluster");
        cluster.Run("optimize", Studies.Prices, "--algorithm", "saipo", "--cooling", "0.999999").Refused("--cooling");
    }

    private static bool HasManyNodes(JsonElement status) => status.GetProperty("teams").EnumerateArray().Any(team =>
        team.GetProperty("nodes") is { ValueKind: JsonValueKind.Number } nodes && nodes.GetInt64() > 20_000);

    private static double Gap(JsonElement result) => result.GetProperty("gap").GetDouble();
}
