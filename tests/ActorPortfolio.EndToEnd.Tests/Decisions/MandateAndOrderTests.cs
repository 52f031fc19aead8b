using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

public sealed class MandateAndOrderTests
{
    private const string BigAndSmall = """
        Date,BIG,SMALL
        2023-01-31,75,1
        2023-02-28,84,1.01
        2023-03-31,78,1.02
        2023-04-30,88,1.01
        2023-05-31,81,1
        2023-06-30,92,0.99
        2023-07-31,85,1.01
        2023-08-31,90,1
        """;

    private static readonly string[] Optimize = ["optimize", "examples/prices.csv"];

    [Fact]
    public void A_rebalance_within_a_mandate_becomes_trades_whose_money_adds_up()
    {
        var json = TheProgram.Run(
            [.. Optimize, "--groups", "examples/groups.csv", "--holdings", "examples/holdings.csv", "--max-turnover", "30%", "--budget", "150000", "--cost", "0.1%", "--format", "json"]).Succeeded().Json;

        var orders = json.GetProperty("orders");
        var trades = orders.GetProperty("trades").EnumerateArray().ToList();
        static decimal Money(JsonElement element, string name) => element.GetProperty(name).GetDecimal();
        Assert.InRange(json.GetProperty("turnover").GetDouble(), 0, 0.3 + 1e-9);
        Assert.Equal(150_000, Money(orders, "invested") + Money(orders, "costs") + Money(orders, "cash"));
        Assert.Equal(Money(orders, "invested"), trades.Sum(trade => (Money(trade, "held") + Money(trade, "trade")) * Money(trade, "price")));
        Assert.Equal(Money(orders, "costs"), trades.Sum(trade => 0.001m * Math.Abs(Money(trade, "trade")) * Money(trade, "price")));
        Assert.InRange(Money(orders, "cash"), 0, 1000);
        Assert.Equal(80, Money(trades.Single(trade => trade.GetProperty("asset").GetString() == "BAN1"), "held"));
    }

    [Theory]
    [InlineData("asset,shares\nBIG,100\n")]
    [InlineData("asset,value\nBIG,9000\n")]
    [InlineData("asset,weight\nBIG,30%\n")]
    public void New_cash_meets_the_limits_without_a_sale_and_is_no_turnover(string holdings)
    {
        using var scratch = new ScratchFolder();
        string[] command =
        [
            "optimize", scratch.Write("prices.csv", BigAndSmall), "--objective", "variance", "--max-weight", "60%",
            "--holdings", scratch.Write("held.csv", holdings), "--max-turnover", "5%", "--format", "json",
        ];

        var json = TheProgram.Run([.. command, "--budget", "30000", "--lot-size", "0.5"]).Succeeded().Json;

        // The calmer SMALL gets 60%. BIG's 12,000 are 133.3 shares: 133.5 miss that by 15, and 133 by 30.
        var orders = json.GetProperty("orders");
        var trades = orders.GetProperty("trades").EnumerateArray();
        Assert.Equal([17_985m, 33.5m], trades.Select(trade => trade.GetProperty("trade").GetDecimal()));
        Assert.Equal(0.5m, orders.GetProperty("lotSize").GetDecimal());
        Assert.Equal(0, json.GetProperty("turnover").GetDouble(), 1e-12);
    }

    [Fact]
    public void Too_little_new_cash_is_refused_with_its_part_in_the_turnover()
    {
        using var scratch = new ScratchFolder();
        string[] command =
        [
            "optimize", scratch.Write("prices.csv", BigAndSmall), "--max-weight", "60%", "--budget", "10000",
            "--holdings", scratch.Write("held.csv", "asset,shares\nBIG,100\n"), "--max-turnover",
        ];

        TheProgram.Run([.. command, "29%"]).Refused("at least 35%", "include 5% for investing the new cash");
        TheProgram.Run([.. command, "30%"]).Succeeded();
    }

    [Fact]
    public void Orders_appear_in_the_table_and_take_the_place_of_the_weights_in_csv()
    {
        string[] command = [.. Optimize, "--budget", "500000", "--lot-size", "100"];

        Assert.Matches(@"(?s)\nbuy +[A-Z]{3}\d +[\d,]*00 .*\nBudget +500,000\.00\n.*Drift from the target +\d", TheProgram.Run(command).Succeeded().Output);
        Assert.StartsWith("asset,action,price,held,trade,shares,amount,cost,value,target,weight,drift\n", TheProgram.Run([.. command, "--format", "csv"]).Succeeded().Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--groups", "asset,group,min\nBAN1,Banks,60%\nENE1,Energy,55%\n", "", "add up to 115%")]
    [InlineData("--groups", "asset,group,max\nBAN1,Banks,60%\nBAM2,Banks,60%\n", "", "'BAM2', which is not in the market")]
    [InlineData("--holdings", "asset,weight\nNOPE,100%\n", "", "'NOPE', which is not in the market")]
    [InlineData("--holdings", "asset,weight\nBAN1,100%\n", "--max-turnover 10% --max-weight 25%", "at least 75%")]
    public void A_mandate_that_cannot_be_met_is_refused_with_the_cause(string option, string file, string more, string cause)
    {
        using var scratch = new ScratchFolder();

        TheProgram.Run([.. Optimize, option, scratch.Write("mandate.csv", file), .. more.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Refused(cause);
    }

    [Theory]
    [InlineData("--budget 500 --lot-size 100", "buys no lot")]
    [InlineData("--cost 0.1%", "Add --budget")]
    [InlineData("--lot-size 0.5", "Add --budget")]
    public void Orders_that_cannot_be_made_are_refused(string options, string cause) => TheProgram.Run([.. Optimize, .. options.Split(' ')]).Refused(cause);

    [Fact]
    public void A_ratio_without_a_losing_period_is_printed_as_unbounded()
    {
        using var scratch = new ScratchFolder();
        var prices = scratch.Write("prices.csv", "Date,UP,MIXED\n2024-01-31,100,50\n2024-02-29,101,48\n2024-03-28,104,53\n2024-04-30,105,51\n2024-05-31,109,52\n");

        var (table, json) = (TheProgram.Run("optimize", prices, "--objective", "sortino").Succeeded(), TheProgram.Run("optimize", prices, "--objective", "omega", "--format", "json").Succeeded());

        Assert.Matches("Sortino ratio +unbounded", table.Output);
        Assert.True(json.Json.GetProperty("unbounded").GetBoolean());
        Assert.DoesNotContain("NaN", table.Output + json.Output, StringComparison.Ordinal);
    }
}
