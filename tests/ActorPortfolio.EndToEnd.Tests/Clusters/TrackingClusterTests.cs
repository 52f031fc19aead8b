using System.Text.RegularExpressions;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed partial class TrackingClusterTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>, IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("backtest --window 150 --step 75 --objective tracking --benchmark", "index.csv")]
    [InlineData("backtest --window 150 --step 75 --objective tracking --benchmark-weights", "caps.csv")]
    [InlineData("frontier --points 3 --benchmark-weights", "caps.csv")]
    [InlineData("frontier --points 3 --max-short 20% --max-gross 1.3 --l2 0.01 --benchmark", "index.csv")]
    [InlineData("frontier --points 2 --max-risk 25% --max-tracking-error 18% --cash 1% --benchmark", "index.csv")]
    [InlineData("backtest --window 150 --step 75 --trade-penalty 1% --max-trades 4 --benchmark", "index.csv")]
    [InlineData("optimize --validate --objective tracking --shrinkage auto --benchmark", "index.csv")]
    [InlineData("optimize --validate --covariance factor --views views.csv --benchmark-weights", "caps.csv")]
    [InlineData("backtest --window 150 --rebalance quarterly --covariance nonlinear --benchmark", "index.csv")]
    public void A_benchmark_travels_and_gives_the_same_bits_on_threads_and_on_nodes(string command, string file)
    {
        File.Copy(Path.Combine(Repository.Root, "examples", "index.csv"), folder.PathOf("index.csv"));
        folder.Write("caps.csv", "ticker,market cap\nBAN1,900\nENE2,350\nFOO1,120\nHEA3,75\nMIN2,410\nTEL1,66\n");
        folder.Write("views.csv", "view,return,confidence\nBAN1 - ENE2,5%,80%\n");
        string[] args = [.. command.Split(' '), file, Studies.Prices, "--max-assets", "3", "--format", "json"];

        var onOneThread = RunInFolder([.. args, "--threads", "1"]);

        Assert.Contains("\"trackingError\"", onOneThread, StringComparison.Ordinal);
        Assert.Equal(onOneThread, RunInFolder([.. args, "--threads", "2"]));
        Assert.Equal(onOneThread, RunInFolder([.. args, "--cluster", cluster.Address]));
    }

    [GeneratedRegex("\"seconds\": *[^,]+,")]
    private static partial Regex Seconds();

    // The nodes run in another folder, where the file's path leads nowhere.
    private string RunInFolder(string[] args)
    {
        var start = TheProgram.StartInfo(args);
        start.WorkingDirectory = folder.Root;
        return Seconds().Replace(TheProgram.Run(start).Succeeded().Output, "");
    }
}
