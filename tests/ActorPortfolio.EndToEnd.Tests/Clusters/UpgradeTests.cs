using System.Text;
using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

/// <summary>What the commands say of experiments that the released program began and this one finishes.</summary>
public sealed class UpgradeTests : IDisposable
{
    // The fixture's runs are given to a release that no build can be, by a change of the same length.
    private const string Old = "0.0.9";

    private static readonly string Fixture =
        Path.Combine(Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "unfinished-0.1.0");

    private static readonly string New = ProductVersion.Text;

    private readonly ScratchFolder folder = new();

    public UpgradeTests()
    {
        var bytes = Encoding.Latin1.GetString(File.ReadAllBytes(Path.Combine(Fixture, "store.db")));
        File.WriteAllBytes(Store, Encoding.Latin1.GetBytes(bytes.Replace("0.1.0", Old, StringComparison.Ordinal)));
    }

    private string Store => folder.PathOf("store.db");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("study", "repetitions 0-{0}")]
    [InlineData("backtest", "windows 0-{0} of repetition 0")]
    public void Running_it_again_finishes_it_and_every_format_says_who_made_which_run(string id, string oldRuns)
    {
        var printed = File.ReadAllLines(Path.Combine(Fixture, $"{id}.runs.jsonl"));
        var (kept, fresh) = (printed.Length, 6 - printed.Length);
        var shares = $"{Old} ({kept} runs) and {New} ({fresh} runs)";
        var report = folder.PathOf("report.html");

        var ended = Run("run", Path.Combine(Fixture, $"{id}.json"), "--id", id, "--format", "json", "--report", report);
        var cell = ended.Json.GetProperty("cells")[0];
        var runs = cell.GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal(
            [.. Enumerable.Repeat(Old, kept), .. Enumerable.Repeat(New, fresh)],
            runs.Select(run => run.Text("version")));
        foreach (var (line, run) in printed.Zip(runs))
        {
            AssertKept(JsonElement.Parse(line), run);
        }

        var warning = $"These results mix the releases {shares}";
        var html = File.ReadAllText(report);
        var table = Run("results", id).Output;
        Assert.All([ended.Error, ended.Json.Text("warnings"), html], text => AssertHas(warning, text));
        Assert.All([table, html], text => AssertHas(oldRuns.Replace("{0}", $"{kept - 1}"), text));
        Assert.All([table, Run("status", id).Output], text => AssertHas(shares, text));

        var releases = JsonSerializer.SerializeToElement(
            new[] { new { version = Old, runs = kept }, new { version = New, runs = fresh } });
        AssertKept(releases, cell.GetProperty("releases"));
        AssertKept(releases, Run("status", id, "--format", "json").Json.GetProperty("releases"));
        foreach (var command in new[] { "results", "status" })
        {
            AssertHas($",{Old}:{kept} {New}:{fresh}", Run(command, id, "--format", "csv").Output);
        }
    }

    [Fact]
    public void The_runs_of_one_release_are_no_mix()
    {
        var results = Run("results", "study");
        AssertHas($"Made by release {Old} (", results.Output);
        Assert.DoesNotContain("mix", results.Error, StringComparison.Ordinal);
    }

    private static void AssertHas(string part, string text) => Assert.Contains(part, text, StringComparison.Ordinal);

    /// <summary>A later release may print more fields.</summary>
    private static void AssertKept(JsonElement before, JsonElement now)
    {
        if (before.ValueKind != JsonValueKind.Object)
        {
            Assert.True(JsonElement.DeepEquals(before, now), $"{before} has become {now}");
            return;
        }

        foreach (var field in before.EnumerateObject())
        {
            AssertKept(field.Value, now.GetProperty(field.Name));
        }
    }

    private ProgramRun Run(params string[] args) =>
        TheProgram.Run(["experiment", .. args, "--store", Store]).Succeeded();
}
