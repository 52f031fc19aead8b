using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

internal enum ExperimentKind
{
    Study,
    Frontier,
    Backtest,

    /// <summary>The one run of <c>optimize</c>.</summary>
    Portfolio,
}

/// <summary>One combination of an experiment's grid.</summary>
/// <param name="Options">The options that set this cell apart, as typed.</param>
/// <param name="Windows">The runs in each repetition: a backtest's windows or a validation's folds, else 1.</param>
/// <param name="Linked">Whether each window needs the outcome of the one before it.</param>
internal sealed record ExperimentCell(
    IReadOnlyList<KeyValuePair<string, string>> Options, int Windows = 1, bool Linked = false)
{
    /// <summary>The same error, with the cell in which it arose.</summary>
    public InputException Blame(InputException error)
    {
        var name = string.Join(", ", Options.Select(option => $"{option.Key}={option.Value}"));
        return new InputException($"In the cell {name}: {error.Message}", error);
    }
}

internal readonly record struct RunAddress(int Cell, int Repetition, int Window);

/// <summary>
/// A set of runs, numbered from 0 by cell, then repetition, then window. With the market data it fixes every result.
/// It names no file that a node must open: groups, holdings and weights are inside, under their option's text.
/// </summary>
internal sealed class ExperimentPlan
{
    public const int MostRuns = 1_000_000;

    private long[]? firstRuns;

    /// <summary>The options that make a cell a backtest.</summary>
    public static IReadOnlyList<string> OptionsOfWalk { get; } = ["window", "step", "rebalance"];

    public required string Name { get; init; }

    public ExperimentKind Kind { get; init; }

    public required string DataHash { get; init; }

    public long Seed { get; init; } = 1;

    public int Repetitions { get; init; } = 1;

    /// <summary>The options that all cells share, as typed.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Options { get; init; } = [];

    public required IReadOnlyList<ExperimentCell> Cells { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<AssetGroup>> Groups { get; init; } =
        new Dictionary<string, IReadOnlyList<AssetGroup>>();

    public IReadOnlyDictionary<string, CurrentHoldings> Holdings { get; init; } =
        new Dictionary<string, CurrentHoldings>();

    public IReadOnlyDictionary<string, KeyValuePair<string, double>[]> BenchmarkWeights { get; init; } =
        new Dictionary<string, KeyValuePair<string, double>[]>();

    public MandateTables Tables { get; init; } = MandateTables.None;

    public long RunCount => FirstRuns[^1];

    private long[] FirstRuns => firstRuns ??= CountRuns();

    public RunAddress AddressOf(int run)
    {
        var found = Array.BinarySearch(FirstRuns, run);
        var cell = found >= 0 ? found : ~found - 1;
        var (repetition, window) = Math.DivRem((int)(run - FirstRuns[cell]), Cells[cell].Windows);
        return new RunAddress(cell, repetition, window);
    }

    public int IndexOf(RunAddress address) =>
        (int)FirstRuns[address.Cell] + (address.Repetition * Cells[address.Cell].Windows) + address.Window;

    /// <summary>Whether the run must wait for the outcome of run − 1.</summary>
    public bool NeedsPrevious(int run)
    {
        var address = AddressOf(run);
        return address.Window > 0 && Cells[address.Cell].Linked;
    }

    /// <summary>
    /// All cells share a repetition's seed, which makes repetitions the blocks of the Friedman test. Later seeds are
    /// scrambled, so that experiments with neighbouring seeds share no run, and have 48 bits, so that JSON keeps them.
    /// </summary>
    public long SeedOf(int repetition) => repetition == 0 ? Seed : (long)(Rng.For(Seed, -repetition).NextBits() >> 16);

    public IEnumerable<KeyValuePair<string, string>> OptionsOf(int cell)
    {
        var own = Cells[cell].Options;
        return Options.Where(shared => own.All(option => option.Key != shared.Key)).Concat(own);
    }

    /// <summary>Whether any cell sets one of some options for itself.</summary>
    public bool Varies(Func<string, bool> isWanted) => Cells is GridCells grid
        ? grid.Axes.Any(axis => isWanted(axis.Option))
        : Cells.Any(cell => cell.Options.Any(option => isWanted(option.Key)));

    /// <summary>Cells that have every combination of some options between them. A large grid gives few.</summary>
    public IEnumerable<int> CellsAcross(Func<string, bool> isWanted) =>
        Cells is GridCells grid ? grid.Across(isWanted) : Enumerable.Range(0, Cells.Count);

    /// <summary>Whether each of the cell's repetitions is a backtest.</summary>
    public bool WalksForward(int cell) => OptionsOf(cell).Any(option => OptionsOfWalk.Contains(option.Key));

    /// <summary>Whether each is a run for every fold of <c>--validate</c>.</summary>
    public bool Validates(int cell) =>
        Settings.Parse(OptionsOf(cell).Where(option => option.Key == "validate")).Validate;

    public bool HasBenchmark(int cell) =>
        OptionsOf(cell).Any(option => option.Key is "benchmark" or "benchmark-weights");

    /// <summary>Out-of-sample figures come from the recorded weights and the prices that followed.</summary>
    public bool NeedsDataForResults() =>
        Enumerable.Range(0, Cells.Count).Any(cell => WalksForward(cell) || Validates(cell));

    /// <exception cref="InputException">An option is invalid, or names a file that the plan lacks.</exception>
    public Settings SettingsOf(int cell)
    {
        var settings = Tables.Apply(Settings.Parse(OptionsOf(cell)));
        var weights = settings.BenchmarkWeightsFile is { } file ? ContentOf(BenchmarkWeights, file) : null;
        return settings with
        {
            Market = settings.Market with { BenchmarkWeights = weights },
            Optimize = settings.Optimize with
            {
                Groups = settings.GroupsFile is { } groups ? ContentOf(Groups, groups) : [],
                Holdings = settings.HoldingsFile is { } holdings ? ContentOf(Holdings, holdings) : null,
            },
        };
    }

    private static T ContentOf<T>(IReadOnlyDictionary<string, T> files, string name)
    {
        if (!files.TryGetValue(name, out var content))
        {
            throw new InputException($"The experiment names '{name}' but does not carry its content. Submit it again.");
        }

        return content;
    }

    private long[] CountRuns()
    {
        var first = new long[Cells.Count + 1];
        for (var cell = 0; cell < Cells.Count; cell++)
        {
            first[cell + 1] = first[cell] + ((long)Repetitions * Cells[cell].Windows);
        }

        return first;
    }
}
