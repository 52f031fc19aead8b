using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>One option of a grid and its values as typed. A null value leaves the option out.</summary>
internal sealed record GridAxis(string Option, IReadOnlyList<string?> Values);

/// <summary>An experiment file whose keys and values are sound, before any file that it names is read.</summary>
internal sealed record ExperimentSpec(
    string Name,
    IReadOnlyList<string> Data,
    long Seed,
    int Repetitions,
    IReadOnlyList<KeyValuePair<string, string>> Options,
    IReadOnlyList<GridAxis> Grid)
{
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
        var shared = Settings.Parse(Options);
        var cells = new List<ExperimentCell>();
        var runs = 0L;
        foreach (var options in Combinations())
        {
            var cell = CellOf(options, shared, data);
            cells.Add(cell);
            runs += (long)Repetitions * cell.Windows;
            PlanValidator.CheckRunCount(runs, "at least ");
        }

        return new ExperimentPlan
        {
            Name = Name,
            DataHash = data.ComputeHash(),
            Seed = Seed,
            Repetitions = Repetitions,
            Options = Options,
            Cells = cells,
            Groups = groups,
            Holdings = holdings,
            BenchmarkWeights = benchmarkWeights ?? [],
            Tables = tables ?? MandateTables.None,
        };
    }

    private static ExperimentCell CellOf(KeyValuePair<string, string>[] options, Settings shared, MarketData data)
    {
        try
        {
            var settings = shared;
            foreach (var (name, value) in options)
            {
                settings = OptionTable.Find(name).Set(settings, value);
            }

            return BacktestCells.WithWindows(new ExperimentCell(options), settings, data);
        }
        catch (InputException error) when (options.Length > 0)
        {
            throw new ExperimentCell(options).Blame(error);
        }
    }

    /// <summary>The cell once with each of the axis's values.</summary>
    private static IEnumerable<KeyValuePair<string, string>[]> Along(GridAxis axis, KeyValuePair<string, string>[] cell)
    {
        foreach (var value in axis.Values)
        {
            yield return value is null ? cell : [.. cell, new(axis.Option, value)];
        }
    }

    private IEnumerable<KeyValuePair<string, string>[]> Combinations()
    {
        IEnumerable<KeyValuePair<string, string>[]> cells = [[]];
        foreach (var axis in Grid)
        {
            cells = cells.SelectMany(cell => Along(axis, cell));
        }

        return cells;
    }
}
