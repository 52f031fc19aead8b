using ActorPortfolio.Data;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Testing;

/// <summary>A row of <c>reference/buy-in.csv</c>: least variance, each asset with its own buy-in and cap.</summary>
internal sealed record BuyInInstance(string Name, double MinReturn, double BestValue, double BestBound)
{
    public static IEnumerable<BuyInInstance> All() => References.Rows("buy-in.csv").Select(row =>
        new BuyInInstance(row[0], References.Number(row[1]), References.Number(row[2]), References.Number(row[3])));

    public (Market Market, OptimizeOptions Options) Read()
    {
        var moments = new MarketOptions
        {
            OwnMeans = MandateFiles.ReadMeans(PathOf("means")),
            OwnCovariance = MandateFiles.ReadCovariance(PathOf("covariance")),
        };
        var bounds = MandateFiles.ReadBounds(PathOf("bounds"));
        var options = new OptimizeOptions { Objective = "variance", MinReturn = MinReturn, Bounds = bounds };
        return (MarketFiles.Read([], moments), options);
    }

    private string PathOf(string file) => Repository.Shared($"data/buy-in/{Name}/{file}.csv");
}
