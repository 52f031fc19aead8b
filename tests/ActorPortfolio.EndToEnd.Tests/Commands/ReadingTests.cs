using System.Text;

namespace ActorPortfolio.EndToEnd.Tests.Commands;

/// <summary>How the commands put the data, its mandate and their warnings together.</summary>
public sealed class ReadingTests : IDisposable
{
    private const string Rows = """
        2023-01-31,100,50,1
        2023-02-28,106,51,1
        2023-03-31,101,53,1
        2023-04-30,109,50,1
        2023-05-31,104,52,1
        2023-06-30,113,55,1
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("1000000")]
    public void Our_own_CSV_reads_back_whatever_the_assets_are_called(string? budget)
    {
        string[] names = ["@BAN3", "=SUM(A1)", "-X", "+Y", "''@Z", "#1 Fund", "Cash", "a;b", "N/A", "7203", "Total"];
        var lines = File.ReadLines(Path.Combine(Repository.Root, "examples", "prices.csv")).Skip(1)
            .Select(line => string.Join(',', line.Split(',')[..(names.Length + 1)]));
        var header = "Date," + string.Join(',', names.Select(name => $"\"{name}\""));
        string[] optimize =
        [
            "optimize", scratch.Write("prices.csv", string.Join('\n', lines.Prepend(header))),
            "--objective", "variance", "--max-weight", "9.5%",
        ];
        string[] orders = budget is null ? [] : ["--budget", budget];
        var held = scratch.Write("held.csv", TheProgram.Run([.. optimize, .. orders, "--format", "csv"]).Output);

        var json = TheProgram.Run([.. optimize, "--holdings", held, "--format", "json"]).Succeeded().Json;

        Assert.Equal(names.Length, json.GetProperty("weights").GetPropertyCount());
        Assert.InRange(json.GetProperty("turnover").GetDouble(), 0, 1e-3);
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    public void A_limit_on_an_asset_that_was_left_out_says_why(string command)
    {
        var prices = scratch.Write("prices.csv", $"Date,STK,BND,CASH\n{Rows}");

        var run = TheProgram.Run(command, prices, "--groups", scratch.Write("groups.csv", "asset,min\nCASH,10%"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Left out CASH (constant price)", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Commands_and_experiments_refuse_to_add_up_currencies()
    {
        var prices = scratch.Write("prices.csv", $"Date,STK,BND,CASH\n,GBp,GBP,GBP\n{Rows}");
        var held = scratch.Write("held.csv", "asset,shares\nSTK,5\nBND,7");
        var study = scratch.Write("study.json", """{"data":["prices.csv"],"options":{"holdings":"held.csv"}}""");

        TheProgram.Run("optimize", prices, "--budget", "1000").Refused("--budget", "GBp (STK)");
        TheProgram.Run("backtest", prices, "--window", "3", "--step", "1", "--holdings", held).Refused("GBP (BND)");
        TheProgram.Run("experiment", "run", study).Refused("--holdings", "GBp (STK)");
    }

    [Fact]
    public void An_experiment_in_a_code_page_keeps_its_name_and_the_warnings_on_its_groups()
    {
        scratch.Write("prices.csv", $"Date,STK,BND,CASH\n{Rows}");
        scratch.Write("groups.csv", "asset,group,max\nSTK,Shares,30%\nOTHER,Shares,");
        const string Study = """{"name":"Año","data":["prices.csv"],"options":{"groups":"groups.csv"}}""";
        File.WriteAllBytes(scratch.PathOf("study.json"), Encoding.Latin1.GetBytes(Study));

        var run = TheProgram
            .Run("experiment", "run", scratch.PathOf("study.json"), "--store", scratch.PathOf("s.db"), "--format=json")
            .Succeeded();

        Assert.Equal("Año", run.Json.GetProperty("name").GetString());
        Assert.Contains("the data lacks: OTHER", run.Error, StringComparison.Ordinal);
    }
}
