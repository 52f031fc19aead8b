using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>Cells that are worth comparing.</summary>
/// <param name="Cells">Their numbers.</param>
/// <param name="Varied">The options in which they differ.</param>
/// <param name="Fixed">The grid's other options, with the values that they share.</param>
/// <param name="IsWhole">Whether these are all the cells of one problem, rather than a part of them.</param>
internal sealed record GridSlice(
    IReadOnlyList<int> Cells,
    IReadOnlyList<string> Varied,
    IReadOnlyList<KeyValuePair<string, string?>> Fixed,
    bool IsWhole)
{
    /// <summary>Whether the cells differ in their search alone, so that their values can be compared.</summary>
    public bool SharesObjective => Varied.All(Grid.IsOfSearch);
}

/// <summary>The options in which an experiment's cells differ, and the comparisons that follow from them.</summary>
internal sealed class Grid
{
    private readonly ExperimentPlan plan;

    public Grid(ExperimentPlan plan)
    {
        this.plan = plan;

        // The cell with the most options gives their order, since the others may leave some out.
        var fullest = plan.Cells.MaxBy(cell => cell.Options.Count)?.Options ?? [];
        var options = fullest
            .Concat(plan.Cells.SelectMany(cell => cell.Options))
            .Select(option => option.Key)
            .Distinct();
        Axes = options.Where(option => plan.Cells.Count == 1 || Varies(option, AllCells)).ToList();
    }

    public IReadOnlyList<string> Axes { get; }

    private IEnumerable<int> AllCells => Enumerable.Range(0, plan.Cells.Count);

    /// <summary>Gilli's samples are a parameter of the paper, but they scale the objective.</summary>
    public static bool IsOfSearch(string option) =>
        OptionTable.Find(option).Group is OptionGroup.Search or OptionGroup.Paper && option != "gilli-samples";

    /// <summary>Null where the cell leaves the option at its default.</summary>
    public string? ValueOf(int cell, string option) =>
        plan.Cells[cell].Options.FirstOrDefault(own => own.Key == option).Value;

    /// <summary>A short name, such as "taipo gilli marr-screen=true".</summary>
    /// <param name="cell">The cell's number.</param>
    /// <param name="options">The options that tell it from its neighbours; by default the whole grid's.</param>
    public string Label(int cell, IReadOnlyList<string>? options = null)
    {
        var shown = options ?? Axes;
        return shown.Count > 0 ? string.Join(' ', shown.Select(option => LabelPart(cell, option))) : plan.Name;
    }

    /// <summary>
    /// The objective and the search are the method; all other options set the problem. Within each problem this gives
    /// all methods together, the annealing chains among them, and each option of the method with the others held still.
    /// A grid of problems alone is compared as though they were methods.
    /// </summary>
    public IEnumerable<GridSlice> Slices()
    {
        var methods = Axes.Where(option => option == "objective" || IsOfSearch(option)).ToList();
        if (methods.Count == 0)
        {
            methods.AddRange(Axes);
        }

        foreach (var problem in Split(AllCells, Axes.Except(methods)))
        {
            yield return SliceOf(problem, isWhole: true);
            if (methods.Count == 1)
            {
                continue;
            }

            var chains = problem.FindAll(IsPaperChain);
            if (chains.Count < problem.Count && Varies("algorithm", chains))
            {
                yield return SliceOf(chains, isWhole: false);
            }

            var lines = methods.SelectMany(varied => Split(problem, methods.Where(option => option != varied)));
            foreach (var line in lines)
            {
                yield return SliceOf(line, isWhole: false);
            }
        }
    }

    private string LabelPart(int cell, string option)
    {
        var value = ValueOf(cell, option);
        if (value is null)
        {
            return $"{option}=default";
        }

        var speaksForItself = option is "algorithm" or "objective";
        return speaksForItself ? value : $"{option}={value}";
    }

    private bool IsPaperChain(int cell) =>
        ValueOf(cell, "algorithm") is { } name && AlgorithmTable.Find(name.Trim()).IsPaperChain;

    private bool Varies(string option, IEnumerable<int> cells) =>
        cells.Select(cell => ValueOf(cell, option)).Distinct().Skip(1).Any();

    /// <summary>The groups of two or more cells that agree on some options.</summary>
    private IEnumerable<List<int>> Split(IEnumerable<int> cells, IEnumerable<string> options)
    {
        var held = options.ToList();
        return cells
            .GroupBy(cell => string.Join('\0', held.Select(option => ValueOf(cell, option))))
            .Select(group => group.ToList())
            .Where(group => group.Count > 1);
    }

    private GridSlice SliceOf(List<int> cells, bool isWhole)
    {
        var varied = Axes.Where(option => Varies(option, cells)).ToList();
        var shared = Axes.Except(varied).Select(option => KeyValuePair.Create(option, ValueOf(cells[0], option)));
        return new GridSlice(cells, varied, [.. shared], isWhole);
    }
}
