using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>An experiment file whose keys and values are sound, before any file that it names is read.</summary>
internal sealed record ExperimentSpec(
    string Name,
    IReadOnlyList<string> Data,
    long Seed,
    int Repetitions,
    IReadOnlyList<KeyValuePair<string, string>> Options,
    IReadOnlyList<GridAxis> Grid)
{
    /// <summary>A plan lists its cells up to this many. A larger one keeps only the axes.</summary>
    private const int MostListedCells = 10_000;

    /// <summary>The values that an option takes anywhere in the experiment.</summary>
    public IEnumerable<string> ValuesOf(string option)
    {
        var shared = Options.Where(given => given.Key == option).Select(given => given.Value);
        var varied = Grid.Where(axis => axis.Option == option).SelectMany(axis => axis.Values.OfType<string>());
        return shared.Concat(varied);
    }

    /// <summary>Makes a cell of each combination in the grid, the last axis changing fastest.</summary>
    /// <exception cref="InputException">A cell's windows do not fit the data, or there are too many runs.</exception>
    public ExperimentPlan ToPlan(
        MarketData data,
        IReadOnlyDictionary<string, IReadOnlyList<AssetGroup>> groups,
        IReadOnlyDictionary<string, CurrentHoldings> holdings,
        Dictionary<string, KeyValuePair<string, double>[]>? benchmarkWeights = null,
        MandateTables? tables = null)
    {
        var cells = new GridCells(Grid, WalksOf(data));
        return new ExperimentPlan
        {
            Name = Name,
            DataHash = data.ComputeHash(),
            Seed = Seed,
            Repetitions = Repetitions,
            Options = Options,
            Cells = cells.Count > MostListedCells ? cells : Listed(cells),
            Groups = groups,
            Holdings = holdings,
            BenchmarkWeights = benchmarkWeights ?? [],
            Tables = tables ?? MandateTables.None,
        };
    }

    private static List<ExperimentCell> Listed(GridCells cells) =>
        [.. cells.Select(cell => cell with { Options = [.. cell.Options] })];

    private static ExperimentCell WithWindows(ExperimentCell cell, Settings shared, MarketData data)
    {
        try
        {
            var settings = shared;
            foreach (var (name, value) in cell.Options)
            {
                settings = OptionTable.Find(name).Set(settings, value);
            }

            return BacktestCells.WithWindows(cell, settings, data);
        }
        catch (InputException error) when (cell.Options.Count > 0)
        {
            throw cell.Blame(error);
        }
    }

    private List<int> WalksOf(MarketData data)
    {
        var shared = Settings.Parse(Options);
        var walks = new List<int>();
        if (!ExperimentPlan.OptionsOfWalk.Append("validate").SelectMany(ValuesOf).Any())
        {
            return walks;
        }

        var runs = 0L;
        foreach (var plain in new GridCells(Grid, []))
        {
            Turns.Offer();
            var cell = WithWindows(plain, shared, data);
            walks.Add(GridCells.WalkOf(cell));
            runs += (long)Repetitions * cell.Windows;
            PlanValidator.CheckRunCount(runs, "at least ");
        }

        return walks;
    }
}
