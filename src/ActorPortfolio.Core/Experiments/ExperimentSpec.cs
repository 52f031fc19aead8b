using ActorPortfolio.Backtests;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>One option of a grid and its values as typed. A null value leaves the option out.</summary>
internal sealed record GridAxis(string Option, IReadOnlyList<string?> Values);

/// <summary>An experiment file whose keys and values are sound, before any file that it names is read.</summary>
internal sealed record ExperimentSpec(
    string Name, IReadOnlyList<string> Data, long Seed, int Repetitions, IReadOnlyList<KeyValuePair<string, string>> Options, IReadOnlyList<GridAxis> Grid)
{
    /// <summary>The values that an option takes anywhere in the experiment.</summary>
    public IEnumerable<string> ValuesOf(string option) =>
        Options.Where(shared => shared.Key == option).Select(shared => shared.Value)
            .Concat(Grid.Where(axis => axis.Option == option).SelectMany(axis => axis.Values.OfType<string>()));

    /// <summary>Makes a cell of each combination in the grid, the last axis changing fastest.</summary>
    /// <exception cref="InputException">A cell's windows do not fit the data, or there are too many runs.</exception>
    public ExperimentPlan ToPlan(MarketData data, IReadOnlyDictionary<string, IReadOnlyList<AssetGroup>> groups, IReadOnlyDictionary<string, CurrentHoldings> holdings)
    {
        var (shared, cells, runs) = (Settings.Parse(Options), new List<ExperimentCell>(), 0L);
        foreach (var options in Combinations())
        {
            try
            {
                var settings = options.Aggregate(shared, (before, option) => OptionTable.Find(option.Key).Set(before, option.Value));
                cells.Add(BacktestSchedule.Apply(new ExperimentCell(options), settings, data));
            }
            catch (InputException error) when (options.Length > 0)
            {
                throw new InputException($"In the cell {string.Join(", ", options.Select(option => $"{option.Key}={option.Value}"))}: {error.Message}", error);
            }

            PlanValidator.CheckRunCount(runs += (long)Repetitions * cells[^1].Windows, "at least ");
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
        };
    }

    private IEnumerable<KeyValuePair<string, string>[]> Combinations() =>
        Grid.Aggregate<GridAxis, IEnumerable<KeyValuePair<string, string>[]>>([[]], (cells, axis) =>
            cells.SelectMany(cell => axis.Values.Select(value => value is null ? cell : [.. cell, new(axis.Option, value)])));
}
