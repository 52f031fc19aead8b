using System.Collections.Concurrent;
using System.Globalization;
using ActorPortfolio.Data;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Testing;

/// <summary>A row of <c>reference/optima.csv</c>.</summary>
internal sealed record ReferenceOptimum(string Data, OptimizeOptions Options, double Value, bool Proved)
{
    public bool HasHoldingLimit => Options.MaxAssets is not null;

    public Market Market => References.Market(Data);

    /// <summary>How far a value falls short of this one, relatively; negative where it is better.</summary>
    public double Shortfall(double value) => (Options.Objective == "sharpe" ? Value - value : value - Value) / Value;

    public override string ToString() =>
        $"{Data} {Options.Objective}{(HasHoldingLimit ? $" K={Options.MaxAssets}" : "")}{(Options.MaxWeight < 1 ? " capped" : "")}";
}

/// <summary>The real markets and the answers that independent solvers gave for them.</summary>
internal static class References
{
    private static readonly ConcurrentDictionary<string, Lazy<Market>> Markets = new();

    public static Market Market(string file) =>
        Markets.GetOrAdd(file, _ => new Lazy<Market>(() => MarketFiles.Read([Repository.Shared("data/" + file)]))).Value;

    public static IEnumerable<ReferenceOptimum> Optima() => Rows("optima.csv").Select(row => new ReferenceOptimum(
        row[0],
        new OptimizeOptions
        {
            Objective = row[1],
            Marr = Number(row[2]),
            MaxAssets = row[3] == "" ? null : (int)Number(row[3]),
            MinWeight = Number(row[4]),
            MaxWeight = Number(row[5]),
        },
        Number(row[6]),
        row[7] == "proved"));

    /// <summary>Chang et al.'s benchmark: exactly 10 holdings of at least 1% each.</summary>
    public static IEnumerable<(string Data, OptimizeOptions Options, double Value)> FrontierPoints() => Rows("frontier-k10.csv").Select(row => (
        row[0],
        new OptimizeOptions { Objective = "mean-variance", Lambda = Math.Round(Number(row[1]) * 49) / 49, MinAssets = 10, MaxAssets = 10, MinWeight = 0.01 },
        Number(row[2])));

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Repository.Shared("reference/" + file)).Skip(1).Select(line => line.Split(','));
}
