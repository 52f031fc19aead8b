namespace ActorPortfolio.EndToEnd.Tests.Commands;

public sealed class BadInputTests : IDisposable
{
    private const string Sound = "Date,AAA,BBB\n2024-01-02,10,20\n2024-01-03,10.2,20.1\n2024-01-04,10.1,20.5\n2024-01-05,10.4,20.4\n2024-01-08,10.5,20.9\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_missing_file_is_named() => TheProgram.Run("optimize", "nowhere.csv").Refused("nowhere.csv");

    [Theory]
    [InlineData(Sound, "", "empty")]
    [InlineData("20.5", "0", "line 4", "BBB")]
    [InlineData("20.5", "-3", "line 4", "BBB")]
    [InlineData("20.5", "abc", "line 4", "BBB", "abc")]
    [InlineData("2024-01-04", "2024-01-03", "2024-01-03")]
    [InlineData("BBB", "AAA", "AAA")]
    [InlineData(Sound, "Date,AAA,BBB\n2024-01-02,10,20\n2024-01-03,10.2,20.1\n", "date")]
    public void A_damaged_file_is_refused_with_the_place(string sound, string damaged, params string[] phrases) =>
        TheProgram.Run("optimize", scratch.Write("prices.csv", Sound.Replace(sound, damaged, StringComparison.Ordinal))).Refused(["prices.csv", .. phrases]);

    [Theory]
    [InlineData("optimize --marr 8", "8%")]
    [InlineData("optimize --max-assets 3 --max-weight 30%", "--max-assets", "--max-weight", "90%")]
    [InlineData("optimize --min-return 90%", "--min-return", "56.6")]
    [InlineData("optimize --marr 90% --algorithm saipo", "--marr", "56.6")]
    [InlineData("frontier --max-assets 3 --max-weight 30%", "90%")]
    [InlineData("frontier --points 1", "--points")]
    [InlineData("optimize --max-asets 3", "Did you mean --max-assets?")]
    [InlineData("optimize -marr=1%", "Did you mean --marr?")]
    [InlineData("--verison", "Did you mean --version?")]
    [InlineData("optimise", "Did you mean 'optimize'?")]
    [InlineData("optimize --objective sharp", "Did you mean 'sharpe'?")]
    [InlineData("optimize --format jsn", "Did you mean 'json'?")]
    [InlineData("frontier --objective yu", "does not take --objective")]
    [InlineData("optimize --seed 1 --seed 2", "more than once")]
    [InlineData("optimize --marr", "needs a value")]
    [InlineData("optimize --marr-screen=maybe", "takes no value")]
    [InlineData("optimize --threads 0", "--threads")]
    public void Bad_options_are_refused_with_the_cure(string line, params string[] phrases)
    {
        var words = line.Split(' ');
        TheProgram.Run([words[0], "examples/prices.csv", .. words[1..]]).Refused(phrases);
    }

    [Fact]
    public void An_option_before_its_command_is_sent_after_it() =>
        TheProgram.Run("--threads", "2", "optimize", "examples/prices.csv").Refused("--threads must come after 'actorportfolio optimize'");

    [Fact]
    public void A_report_that_cannot_be_written_is_refused_before_the_data_is_read()
    {
        TheProgram.Run("optimize", "nowhere.csv", "--report", scratch.PathOf("no/report.html")).Refused("Its folder does not exist");
        TheProgram.Run("optimize", "nowhere.csv", "--report", Directory.CreateDirectory(scratch.PathOf("folder.html")).FullName).Refused("It is a folder");
    }

    [Fact]
    public void A_refusal_neither_harms_a_file_nor_leaves_one()
    {
        var (prices, old) = (scratch.Write("prices.csv", Sound), scratch.Write("old.html", "kept"));

        TheProgram.Run("optimize", prices, "--report", prices).Refused("HTML");
        TheProgram.Run("optimize", "nowhere.csv", "--report", old).Refused("nowhere.csv");
        TheProgram.Run("optimize", "nowhere.csv", "--report", scratch.PathOf("new.html")).Refused("nowhere.csv");

        Assert.Equal((Sound, "kept", false), (File.ReadAllText(prices), File.ReadAllText(old), File.Exists(scratch.PathOf("new.html"))));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("saipo")]
    public void One_asset_a_twin_or_a_constant_price_beside_it_all_give_that_assets_ratio(string algorithm)
    {
        double[] prices = [10, 10.2, 10.1, 10.4, 10.5];
        var returns = prices.Skip(1).Zip(prices, (now, before) => (now / before) - 1).ToList();
        var sharpe = Math.Sqrt(252) * returns.Average() / Math.Sqrt(returns.Sum(value => Math.Pow(value - returns.Average(), 2)) / 3);
        var rows = Sound.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')).ToList();

        foreach (var (header, rest) in new (string, Func<string, string>)[] { ("", _ => ""), (",TWIN", price => "," + price), (",FLAT", _ => ",7") })
        {
            var file = scratch.Write("p.csv", $"Date,AAA{header}\n" + string.Concat(rows.Select(row => $"{row[0]},{row[1]}{rest(row[1])}\n")));
            var run = TheProgram.Run("optimize", file, "--algorithm", algorithm, "--format", "json").Succeeded();

            Assert.Equal(sharpe, run.Json.GetProperty("sharpe").GetDouble(), 1e-9);
            Assert.DoesNotContain("NaN", run.Output, StringComparison.Ordinal);
            Assert.True(header != ",FLAT" || run.Error.Contains("FLAT", StringComparison.Ordinal), run.Error);
        }
    }
}
