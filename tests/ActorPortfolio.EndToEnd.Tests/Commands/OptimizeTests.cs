using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ActorPortfolio.EndToEnd.Tests.Commands;

public sealed class OptimizeTests : IDisposable
{
    private const string Example = "examples/prices.csv";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [SharedFact]
    public void The_Mexican_data_gives_the_reference_portfolio()
    {
        var json = TheProgram.Run("optimize", Repository.Shared("data/bmv-2017-2018.csv"), "--marr", "8%", "--format", "json").Succeeded().Json;

        Assert.Equal(("exact", "optimal", 8), (json.GetProperty("algorithm").GetString(), json.GetProperty("status").GetString(), json.GetProperty("weights").GetPropertyCount()));
        Assert.Equal(1.898414193, json.GetProperty("sharpe").GetDouble(), 1e-8);
        Assert.Equal(0.035747, json.GetProperty("averageCorrelation").GetDouble(), 1e-6);
        Assert.Equal("2018-06-29", json.GetProperty("market").GetProperty("to").GetString());
    }

    [Fact]
    public void The_table_adds_up_to_100_and_nothing_else_is_printed()
    {
        var run = TheProgram.Run("optimize", Example, "--objective", "variance").Succeeded();

        var weights = Regex.Matches(run.Output, @"^[A-Z]{3}\d +(\d+\.\d\d)%", RegexOptions.Multiline).Select(line => decimal.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture));
        Assert.Equal(100m, weights.Sum());
        Assert.All(["Sharpe ratio", "Expected return", "Risk", "Average correlation", "Gap to the optimum"], fact => Assert.Contains("\n" + fact, run.Output, StringComparison.Ordinal));
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void Standard_input_a_negative_rate_and_a_foreign_locale_change_nothing()
    {
        var start = TheProgram.StartInfo("optimize", "-", "--risk-free", "-1%", "--format", "csv");
        start.Environment["LC_ALL"] = start.Environment["LANG"] = "de_DE.UTF-8";

        var piped = TheProgram.Run(start, File.ReadAllText(Path.Combine(Repository.Root, Example))).Succeeded();

        Assert.Matches(@"^asset,weight,riskShare\n\w+,0\.\d{10,},", piped.Output);
        Assert.Equal(TheProgram.Run("optimize", Example, "--marr=-0.01", "--format", "csv").Output, piped.Output);
    }

    [Theory]
    [InlineData("--covariance ledoit-wolf --mean geometric")]
    [InlineData("--algorithm saipo --objective gilli --chains 2 --islands 1 --epochs 6")]
    [InlineData("--algorithm ta --objective masese --epochs 6")]
    [InlineData("--max-assets 5 --min-weight 5%")]
    [InlineData("--objective cvar --algorithm taipo --epochs 2 --pilot-runs 2")]
    public void Neither_threads_nor_vector_instructions_change_a_bit(string options)
    {
        string[] args = ["optimize", Example, "--format", "json", .. options.Split(' ')];
        var plain = TheProgram.StartInfo([.. args, "--threads", "3"]);
        plain.Environment["DOTNET_EnableHWIntrinsic"] = "0";

        Assert.Equal(WithoutTime(TheProgram.Run([.. args, "--threads", "1"])), WithoutTime(TheProgram.Run(plain)));
    }

    [Fact]
    public void A_run_cut_by_the_clock_is_repeated_by_the_command_in_its_report()
    {
        var cut = TheProgram.Run("optimize", Example, "--algorithm", "saipo", "--chain-length", "2000000", "--time-limit", "0.1", "--format", "json", "--report", scratch.PathOf("r.html")).Succeeded();
        var command = Regex.Match(File.ReadAllText(scratch.PathOf("r.html")), "<pre>actorportfolio (.*)</pre>").Groups[1].Value;

        var again = TheProgram.Run([.. command.Split(' '), "--format", "json"]).Succeeded();

        Assert.Equal("time-limit", cut.Json.GetProperty("stoppedBy").GetString());
        Assert.DoesNotContain("--time-limit", command, StringComparison.Ordinal);
        Assert.Equal(cut.Json.GetProperty("weights").GetRawText(), again.Json.GetProperty("weights").GetRawText());
    }

    [PosixFact]
    public void Long_work_shows_progress_and_Ctrl_C_prints_the_best_so_far()
    {
        using var program = TheProgram.Start("optimize", Example, "--max-assets", "5", "--patience", "100000000", "--threads", "1", "--format", "json");

        var run = program.WaitForError("best sharpe").Signal("INT").WaitForExit();

        Assert.Equal((130, "interrupted"), (run.ExitCode, run.Json.GetProperty("stoppedBy").GetString()));
        Assert.Equal(1, run.Json.GetProperty("weights").EnumerateObject().Sum(weight => weight.Value.GetDouble()), 1e-12);
        Assert.DoesNotMatch("[\e\r]", run.Error);
    }

    [Fact]
    public void Inspect_lists_each_series()
    {
        var prices = scratch.Write("p.csv", "Date,PE&OLES,=1+1\n2024-01-31,100,10\n2024-02-29,110,9\n2024-03-28,99,9.9\n2024-04-30,108.9,9.9\n");

        var json = TheProgram.Run("inspect", prices, "--format", "json").Succeeded().Json;

        var first = json.GetProperty("series")[0];
        Assert.Equal((2, 3, 12), (json.GetProperty("assets").GetInt32(), json.GetProperty("periods").GetInt32(), json.GetProperty("periodsPerYear").GetInt32()));
        Assert.Equal(("PE&OLES", 100, 108.9), (first.GetProperty("name").GetString(), first.GetProperty("first").GetDouble(), first.GetProperty("last").GetDouble()));
        Assert.Equal(0.4, first.GetProperty("expectedReturn").GetDouble(), 1e-12);
        Assert.Equal(0.4, first.GetProperty("risk").GetDouble(), 1e-12);
        Assert.Contains("\n'=1+1,", TheProgram.Run("inspect", prices, "--format", "csv").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Inspect_shows_data_without_dates_by_the_period()
    {
        var returns = scratch.Write("r.csv", "Week,A,B\nT1,0.01,0.02\nT2,0.03,-0.01\nT3,-0.01,0.005\n");

        var run = TheProgram.Run("inspect", returns, "--returns", "--format", "json").Succeeded();

        Assert.Equal(0.01, run.Json.GetProperty("series")[0].GetProperty("expectedReturn").GetDouble(), 1e-15);
        Assert.Contains("--periods-per-year", run.Error, StringComparison.Ordinal);
        TheProgram.Run("optimize", returns, "--returns").Refused("--periods-per-year");
    }

    [PosixFact]
    public void A_closed_standard_error_costs_neither_the_result_nor_the_exit_status()
    {
        static ProgramRun Run(string options) => TheProgram.Run(new ProcessStartInfo("sh", ["-c", $"'{TheProgram.Path}' optimize {Example} {options} 2</dev/null"]) { WorkingDirectory = Repository.Root });

        Assert.Contains("100.00%", Run($"--report '{scratch.PathOf("r.html")}'").Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(2, Run("--marr 8").ExitCode);
    }

    [Fact]
    public void A_frontier_keeps_its_limits_on_any_threads_and_its_points_are_those_of_optimize()
    {
        string[] args = ["frontier", Example, "--points", "5", "--max-assets", "4", "--format", "json"];
        var run = TheProgram.Run([.. args, "--threads", "1", "--report", scratch.PathOf("f.html")]);

        var points = run.Succeeded().Json.GetProperty("points").EnumerateArray().ToList();
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], points.Select(point => point.GetProperty("lambda").GetDouble()));
        Assert.All(points, point => Assert.InRange(point.GetProperty("weights").GetPropertyCount(), 1, 4));
        Assert.Equal(points.Select(Risk).OrderDescending(), points.Select(Risk));
        Assert.Equal(WithoutTime(run), WithoutTime(TheProgram.Run([.. args, "--threads", "4"])));
        Assert.Equal(Risk(points[3]), Risk(TheProgram.Run("optimize", Example, "--objective", "mean-variance", "--lambda", "0.75", "--max-assets", "4", "--format", "json").Json));
        Assert.Contains("Weights along the frontier", File.ReadAllText(scratch.PathOf("f.html")), StringComparison.Ordinal);
    }

    [PosixFact]
    public void Ctrl_C_prints_the_points_of_a_frontier_that_had_ended()
    {
        using var program = TheProgram.Start("frontier", Example, "--points", "20000", "--algorithm", "genpo", "--threads", "1", "--format", "json");

        var run = program.WaitForError(" left").Signal("INT").WaitForExit();

        Assert.Equal(130, run.ExitCode);
        Assert.InRange(run.Json.GetProperty("points").GetArrayLength(), 1, 19_999);
        Assert.Contains("interrupted", run.Error, StringComparison.Ordinal);
    }

    private static double Risk(JsonElement result) => result.GetProperty("risk").GetDouble();

    private static string WithoutTime(ProgramRun run) => Regex.Replace(run.Succeeded().Output, "\"seconds\": [^,]+", "");
}
