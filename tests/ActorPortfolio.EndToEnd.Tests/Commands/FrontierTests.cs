using System.Text.Json;
using System.Text.RegularExpressions;

namespace ActorPortfolio.EndToEnd.Tests.Commands;

public sealed class FrontierTests : IDisposable
{
    private const string Example = "examples/prices.csv";
    private const string Bonds =
        "3\n0.03 0.01\n0.045 0.04\n0.06 0.08\n1 1 1\n1 2 0.5\n1 3 0.2\n2 2 1\n2 3 0.4\n3 3 1\n";

    private const string Tie = "3\n0.10 0.30\n0.10 0.10\n0.05 0.08\n1 1 1\n1 2 0\n1 3 0\n2 2 1\n2 3 0\n3 3 1\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Bonds_get_fifty_distinct_points_from_3_to_6_percent()
    {
        var run = TheProgram.Run("frontier", scratch.Write("b.txt", Bonds), "--spacing", "return", "--format", "json");

        var points = PointsOf(run);
        Assert.Equal(50, run.Json.GetProperty("distinctPoints").GetInt32());
        Assert.All(points, (point, index) => Assert.Equal(0.03 + (0.03 * index / 49), ReturnOf(point), 1e-12));
        Assert.Equal(0, run.Json.GetProperty("warnings").GetArrayLength());
    }

    [Fact]
    public void A_tie_in_return_goes_to_less_risk()
    {
        var run = TheProgram.Run("frontier", scratch.Write("tie.txt", Tie), "--points", "3", "--format", "json");

        var top = PointsOf(run)[0];
        Assert.Equal(0.1, ReturnOf(top), 1e-12);
        Assert.Equal(Math.Sqrt(0.009), top.GetProperty("risk").GetDouble(), 1e-12);
    }

    [Fact]
    public void Points_that_holding_limits_repeat_are_counted_in_a_warning()
    {
        var run = TheProgram.Run("frontier", scratch.Write("b.txt", Bonds), "--spacing", "risk", "--max-assets", "1");

        Assert.Contains("50 points hold only 3 distinct portfolios", run.Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_format_shows_the_chosen_risk()
    {
        string[] args = ["frontier", Example, "--spacing", "return", "--objective", "cvar", "--points", "3"];
        var report = scratch.PathOf("f.html");

        var table = TheProgram.Run([.. args, "--confidence", "90%", "--report", report]).Succeeded().Output;
        var csv = TheProgram.Run([.. args, "--format", "csv"]).Succeeded().Output;

        Assert.Matches(@"^ *Return +CVaR +Risk", table);
        Assert.Matches("^lambda,expectedReturn,risk,sharpe,value,holdings,status,gap,cvar,weight:", csv);
        Assert.Contains("CVaR and return", File.ReadAllText(report), StringComparison.Ordinal);
    }

    [Fact]
    public void Tracking_errors_are_evenly_spaced()
    {
        var points = PointsOf(TheProgram.Run(
            "frontier", Example, "--spacing", "risk", "--objective", "tracking", "--benchmark", "BAN1",
            "--points", "3", "--format", "json"));

        var errors = points.ConvertAll(point => point.GetProperty("value").GetDouble());
        Assert.True(errors[2] > errors[0]);
        Assert.Equal((errors[0] + errors[2]) / 2, errors[1], 1e-9);
    }

    [Theory]
    [InlineData("return")]
    [InlineData("risk")]
    public void Threads_change_no_bit(string spacing)
    {
        string[] args = ["frontier", Example, "--spacing", spacing, "--points", "5", "--max-assets", "4"];
        string On(string threads) => Regex.Replace(
            TheProgram.Run([.. args, "--format", "json", "--threads", threads]).Succeeded().Output,
            "\"seconds\": [^,]+",
            "");

        Assert.Equal(On("1"), On("4"));
    }

    [PosixFact]
    public void Ctrl_C_prints_the_points_so_far()
    {
        using var program = TheProgram.Start(
            "frontier", Example, "--spacing", "risk", "--points", "20000", "--max-assets", "5", "--format", "json");

        var run = program.WaitForError(" left").Signal("INT").WaitForExit();

        Assert.Equal(130, run.ExitCode);
        Assert.InRange(run.Json.GetProperty("points").GetArrayLength(), 1, 19_999);
    }

    [Theory]
    [InlineData("--objective cvar", "--spacing return")]
    [InlineData("--spacing lambda --objective variance", "does not take --objective")]
    [InlineData("--spacing return --objective sharpe", "sharpe", "variance", "cvar", "drawdown")]
    [InlineData("--spacing risk --confidence 90%", "--confidence", "cvar or var")]
    [InlineData("--spacing retrun", "Did you mean 'return'?")]
    [InlineData("--spacing return --min-return 90%", "--min-return cannot be reached")]
    [InlineData("--spacing risk --objective var --algorithm exact", "not convex")]
    public void Options_that_do_not_suit_the_spacing_are_refused(string line, params string[] phrases) =>
        TheProgram.Run(["frontier", Example, .. line.Split(' ')]).Refused(phrases);

    private static List<JsonElement> PointsOf(ProgramRun run) =>
        [.. run.Succeeded().Json.GetProperty("points").EnumerateArray()];

    private static double ReturnOf(JsonElement point) => point.GetProperty("expectedReturn").GetDouble();
}
