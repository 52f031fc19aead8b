using ActorPortfolio.EndToEnd.Tests.Commands;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class EmbeddedTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Store => folder.PathOf("store.db");

    public void Dispose() => folder.Dispose();

    [PosixFact]
    public void Two_terminals_share_the_default_store()
    {
        var spec = folder.Spec("twice", """ "repetitions": 20, "options": { "algorithm": "saipo" } """);
        RunningProgram Start(params string[] args)
        {
            var start = TheProgram.StartInfo(["experiment", .. args, "--format", "json"]);
            start.Environment["HOME"] = start.Environment["XDG_DATA_HOME"] = folder.PathOf("home");
            return new RunningProgram(start);
        }

        using RunningProgram first = Start("run", spec), second = Start("run", spec);
        Assert.Equal(first.WaitForExit().Succeeded().Runs(), second.WaitForExit().Succeeded().Runs());
        using var list = Start("list");
        Assert.Equal(["finished", "finished"], list.WaitForExit().Succeeded().Json.EnumerateArray().Select(one => one.Text("status")));
    }

    [PosixFact]
    public void Ctrl_C_pauses_with_the_results_so_far_and_resume_keeps_them()
    {
        var spec = folder.Spec("many", """ "repetitions": 100000, "options": { "algorithm": "saipo", "chain-length": 3000 } """);
        List<string> Interrupt(int after, params string[] args)
        {
            using var running = TheProgram.Start(["experiment", .. args, "--store", Store, "--threads", "1", "--format", "json"]).WaitForError("Experiment e ");
            Studies.Until(status => status.GetProperty("runsDone").GetInt32() > after, "experiment", "status", "e", "--store", Store);
            var ended = running.Signal("INT").WaitForExit();
            Assert.Equal((130, "paused"), (ended.ExitCode, ended.Json.Text("status")));
            Assert.Contains("experiment resume e", ended.Error, StringComparison.Ordinal);
            return ended.Runs();
        }

        var first = Interrupt(after: 0, "run", spec, "--id", "e");
        var second = Interrupt(after: first.Count, "resume", "e");
        Assert.Empty(first.Except(second));
        Assert.Equal(second.Count, second.Distinct().Count());
    }

    [Fact]
    public void What_is_submitted_without_a_node_waits_for_resume_and_is_read_without_one()
    {
        var spec = folder.Spec("later", """ "repetitions": 3, "options": { "algorithm": "ta", "window": 250, "step": 60 } """);
        ProgramRun Run(params string[] args) => TheProgram.Run(["experiment", .. args, "--store", Store, "--format", "json"]);

        Assert.Equal(0, Run("list").Succeeded().Json.GetArrayLength());
        Assert.False(File.Exists(Store));
        var queued = Run("submit", spec, "--id", "e").Succeeded().Json;
        Assert.Equal("queued", queued.Text("status"));
        Assert.Contains("experiment resume e", queued.Text("note"), StringComparison.Ordinal);
        Assert.Equal(1, Run("watch", "e").ExitCode);

        var resumed = Run("resume", "e").Succeeded();
        Assert.Equal(resumed.Output, Run("results", "e", "--report", folder.PathOf("e.html")).Succeeded().Output);
        Assert.Contains("prices.csv", File.ReadAllText(folder.PathOf("e.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("status")]
    [InlineData("resume")]
    public void An_unknown_id_creates_no_store(string command)
    {
        TheProgram.Run("experiment", command, "nosuchid", "--store", Store).Refused("no experiment", Store);
        Assert.False(File.Exists(Store));
    }

    [Fact]
    public void A_bad_experiment_is_refused_before_a_store_is_made_and_a_bad_store_before_any_run()
    {
        TheProgram.Run("experiment", "run", folder.Spec("typo", """ "repetitons": 3 """), "--store", Store).Refused("Did you mean 'repetitions'?");
        Assert.False(File.Exists(Store));
        var spec = folder.Spec("fine", """ "repetitions": 1 """);
        TheProgram.Run("experiment", "run", spec, "--store", Path.Combine(spec, "store.db")).Refused("cannot be written");
    }
}
