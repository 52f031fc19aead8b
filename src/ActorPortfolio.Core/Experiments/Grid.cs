using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>Cells that are worth comparing.</summary>
/// <param name="Cells">Their numbers.</param>
/// <param name="Varied">The options in which they differ.</param>
/// <param name="Fixed">The grid's other options, with the values that they share.</param>
/// <param name="IsWhole">Whether these are all the cells of one problem, rather than a part of them.</param>
internal sealed record GridSlice(IReadOnlyList<int> Cells, IReadOnlyList<string> Varied, IReadOnlyList<KeyValuePair<string, string?>> Fixed, bool IsWhole)
{
    /// <summary>Whether the cells differ in their search alone, so that their objective values can be compared.</summary>
    public bool SharesObjective => Varied.All(Grid.IsOfSearch);
}

/// <summary>The options in which an experiment's cells differ, and the comparisons that follow from them.</summary>
internal sealed class Grid
{
    private readonly ExperimentPlan plan;

    public Grid(ExperimentPlan plan)
    {
        this.plan = plan;
        var fullest = plan.Cells.MaxBy(cell => cell.Options.Count)?.Options ?? [];
        var options = fullest.Concat(plan.Cells.SelectMany(cell => cell.Options)).Select(option => option.Key).Distinct().ToList();
        Axes = options.FindAll(option => plan.Cells.Count == 1 || Varies(option, Enumerable.Range(0, plan.Cells.Count)));
    }

    public IReadOnlyList<string> Axes { get; }

    /// <summary>Gilli's samples are a parameter of the paper, but they scale the objective.</summary>
    public static bool IsOfSearch(string option) => OptionTable.Find(option).Group is OptionGroup.Search or OptionGroup.Paper && option != "gilli-samples";

    /// <summary>Null where the cell leaves the option at its default.</summary>
    public string? ValueOf(int cell, string option) => plan.Cells[cell].Options.FirstOrDefault(own => own.Key == option).Value;

    /// <summary>A short name, such as "taipo gilli marr-screen=true".</summary>
    /// <param name="cell">The cell's number.</param>
    /// <param name="options">The options that tell it from its neighbours; by default the whole grid's.</param>
    public string Label(int cell, IReadOnlyList<string>? options = null) =>
        (options ?? Axes) is { Count: > 0 } shown
            ? string.Join(' ', shown.Select(option => ValueOf(cell, option) is { } value && option is "algorithm" or "objective" ? value : $"{option}={ValueOf(cell, option) ?? "default"}"))
            : plan.Name;

    /// <summary>
    /// The objective and the search are the method; all other options set the problem. Within each problem this gives
    /// all methods together, the annealing chains among them, and each option of the method with the others held still.
    /// A grid of problems alone is compared as though they were methods.
    /// </summary>
    public IEnumerable<GridSlice> Slices()
    {
        var methods = Axes.Where(option => option == "objective" || IsOfSearch(option)).ToList() is { Count: > 0 } some ? some : [.. Axes];
        foreach (var problem in Split(Enumerable.Range(0, plan.Cells.Count), Axes.Except(methods)).Where(cells => cells.Count > 1))
        {
            yield return SliceOf(problem, isWhole: true);
            if (methods.Count == 1)
            {
                continue;
            }

            var chains = problem.FindAll(cell => ValueOf(cell, "algorithm") is { } name && AlgorithmTable.Find(name.Trim()).IsPaperChain);
            if (chains.Count < problem.Count && Varies("algorithm", chains))
            {
                yield return SliceOf(chains, isWhole: false);
            }

            foreach (var line in methods.SelectMany(varied => Split(problem, methods.Where(option => option != varied))).Where(cells => cells.Count > 1))
            {
                yield return SliceOf(line, isWhole: false);
            }
        }
    }

    private bool Varies(string option, IEnumerable<int> cells) => cells.Select(cell => ValueOf(cell, option)).Distinct().Skip(1).Any();

    private IEnumerable<List<int>> Split(IEnumerable<int> cells, IEnumerable<string> options)
    {
        var held = options.ToList();
        return cells.GroupBy(cell => string.Join('\0', held.Select(option => ValueOf(cell, option)))).Select(group => group.ToList());
    }

    private GridSlice SliceOf(List<int> cells, bool isWhole)
    {
        var varied = Axes.Where(option => Varies(option, cells)).ToList();
        return new GridSlice(cells, varied, [.. Axes.Except(varied).Select(option => KeyValuePair.Create(option, ValueOf(cells[0], option)))], isWhole);
    }
}
