using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>An experiment's page. It stays readable for any size of grid by showing a part, and saying so.</summary>
internal sealed class ExperimentReport(ReportPage page, ExperimentSummary summary, MarketData? data)
{
    public const int MostCharts = 8;
    private const int MostCells = 200;
    private const int MostChartRows = 40;
    private const int MostTests = 60;

    private readonly Grid grid = summary.Grid;
    private readonly Criterion criterion = Criterion.For(summary);
    private readonly ILookup<bool, CellSummary> byWalk =
        summary.Cells.Where(cell => cell.Results.Count > 0).ToLookup(cell => cell.HeldOut is not null);

    public static string Part(int shown, int all, string things) =>
        shown < all ? $"The first {Cell.Whole(shown)} of {Cell.Whole(all)} {things}; --format json has them all. " : "";

    public void Add(ExperimentHeading heading)
    {
        var best = byWalk[false]
            .SelectMany(cell => cell.Results.Select(result => (Cell: cell.Index, Result: result)))
            .OrderByDescending(run => criterion.Merit(criterion.OfRun.Of(run.Result)))
            .Take(1)
            .ToList();
        var walks = byWalk.Contains(true);
        var bestLabel = walks ? $"Best {criterion.Name} out of sample" : $"Best mean {criterion.Name}";
        var bestMean = byWalk[walks].Select(cell => criterion.Of(cell)?.Mean).MaxBy(criterion.Merit);
        page.Title(
            $"Experiment: {summary.Plan.Name}",
            best is [var (_, example)] ? Wording.Describe(example.Market) : ExperimentTables.Describe(summary),
            ("Cells", Cell.Whole(summary.Cells.Count)),
            ("Repetitions", Cell.Whole(summary.Plan.Repetitions)),
            ("Runs done", Cell.Whole(summary.RunsDone)),
            ("Runs failed", Cell.Whole(summary.RunsFailed)),
            (bestLabel, criterion.Show(bestMean, 3)));

        new UnfinishedSection(heading.Unfinished).AddTo(page);
        var tables = ExperimentTables.All(summary, [.. summary.Cells.Take(MostCells)]).ToList();
        if (ExperimentTables.InSample(summary) is { } label)
        {
            page.Paragraph(label);
        }

        foreach (var section in OverTimeSection.All(summary).Take(MostCharts))
        {
            section.AddTo(page);
        }

        AddSpread();
        page.Section("Aggregates", Part(MostCells, summary.Cells.Count, "cells") + "The gap is the distance from a run's value to a proven bound, relative to the bound. Sharpe/s is the mean Sharpe ratio over the mean search time.");
        page.Subheading(tables[0].Title).Table(tables[0].Table);
        AddRanks();
        ConvergenceSection.Add(page, grid, byWalk[false]);
        if (best is [var (cell, result)])
        {
            AddBestRun(cell, result);
            TraceSection.Of(result)?.AddTo(page, "The team of that run");
        }

        if (WinnersTable.Of(grid, summary.Cells.Take(MostCells)) is { } winners)
        {
            page.Section(WinnersTable.Title, WinnersTable.Note).Table(winners);
        }

        if (tables.Count > 1)
        {
            page.Section("More aggregates");
            tables[1..].ForEach(table => page.Subheading(table.Title).Table(table.Table));
        }

        if (summary.MixesReleases)
        {
            var part = Part(MostCells, summary.Cells.Count, "cells");
            page.Section(ReleaseOutput.Title, part + "To repeat a run, use the release that made it.")
                .Table(ReleaseOutput.TableOf(summary, summary.Cells.Take(MostCells)));
        }

        AddRecipe(heading);
    }

    private void AddSpread()
    {
        var problems = grid.Slices().Where(slice => slice.IsWhole).DefaultIfEmpty(new GridSlice([0], grid.Axes, [], true)).ToList();
        page.Section(
            $"{criterion.Title} of each cell",
            Part(MostCharts, problems.Count, "charts")
            + "A box holds the middle half of the repetitions, around their median; its whiskers reach the extremes. "
            + "A lone stroke is a cell whose runs agree.");
        var charts =
            from problem in problems.Take(MostCharts)
            from cells in problem.Cells.Select(cell => summary.Cells[cell]).GroupBy(cell => cell.HeldOut is not null)
            select (problem, cells);
        foreach (var (problem, cells) in charts)
        {
            var rows = cells
                .Where(cell => criterion.Of(cell) is not null)
                .Select(cell => (Name: grid.Label(cell.Index, problem.Varied), Values: criterion.Of(cell)!))
                .OrderByDescending(row => criterion.Merit(row.Values.Median))
                .ToList();
            if (rows.Count == 0)
            {
                continue;
            }

            if (problem.Fixed.Count > 0)
            {
                page.Subheading($"With {ComparisonWording.Setting(problem)}");
            }

            if (rows.Count > MostChartRows)
            {
                page.Paragraph(Part(MostChartRows, rows.Count, "cells"));
            }

            var scale = new Scale(cells.Key ? $"{criterion.Title} out of sample" : criterion.Title, criterion.Kind);
            var description = $"Box plots of each cell's {criterion.Name}";
            page.Chart(new BoxChart(description, [.. rows.Take(MostChartRows)], scale));
        }
    }

    private void AddRanks()
    {
        if (summary.Comparisons.Count == 0)
        {
            return;
        }

        page.Section("Ranks", "Friedman tests rank the cells within each repetition; a higher rank sum is better. They tell whether a difference outlasts the searches' randomness on this data, not whether it holds on other data.");
        foreach (var comparison in summary.Comparisons.Where(comparison => comparison.Slice.IsWhole).Take(MostCharts))
        {
            var ranking = comparison.Ranking.Take(MostChartRows).ToList();
            page.Subheading(ComparisonWording.Subject(summary, comparison)).Paragraph(ComparisonWording.Verdict(comparison) + ".")
                .Chart(new BarChart("Each cell's rank sum", ranking.ConvertAll(ranked => grid.Label(ranked.Cell, comparison.Slice.Varied)), new Scale("Rank sum"))
                    .Bars("Rank sum", ranking.Select(ranked => ranked.RankSum)));
        }

        var tests = new Table("Compared", "Rank sums", "χ²", "p");
        foreach (var comparison in summary.Comparisons.Take(MostTests))
        {
            var ranking = string.Join(' ', ComparisonWording.Ranking(summary, comparison).Take(MostChartRows)) + (comparison.Ranking.Count > MostChartRows ? " …" : "");
            tests.Add(ComparisonWording.Subject(summary, comparison), ranking, Cell.Number(comparison.Test.Statistic, 1), Cell.Significant(comparison.Test.PValue, 2));
        }

        page.Subheading("All tests")
            .Paragraph(Part(MostTests, summary.Comparisons.Count, "tests") + "Between neighbours, > marks a difference at the 5% level by Wilcoxon's signed-rank test with Holm's correction, and ~ none.")
            .Table(tests);
    }

    private void AddBestRun(int cell, OptimizeResult result)
    {
        page.Section(
            $"The run with the {(criterion.HigherIsBetter ? "highest" : "lowest")} {criterion.Name}",
            $"{grid.Label(cell)}, seed {Cell.Digits(result.Seed)}: "
            + $"{criterion.Name} {criterion.Show(criterion.OfRun.Of(result), 4)}, "
            + $"expected return {Cell.Percent(result.ExpectedReturn)}, risk {Cell.Percent(result.Risk)}.");
        HoldingsSection.Add(page, result);
        var settings = summary.Plan.SettingsOf(cell);
        var chart = data is null
            ? AssetMap.Empty("Mean risk and expected return of each cell")
            : AssetMap.Of(
                MarketEstimator.Estimate(data, settings.Market, 1), settings.Optimize, result.Holdings, result.Risk);
        var means = byWalk[false].Take(MostCells).Select(other => (other.Results.Average(run => run.Risk), other.Results.Average(run => run.ExpectedReturn)));
        page.Chart(chart.Dots("Each cell's mean", means, Palette.At(2), 4).Dots("This run", [(result.Risk, result.ExpectedReturn)], Palette.Red, 6));
    }

    private void AddRecipe(ExperimentHeading heading)
    {
        var plan = summary.Plan;
        var options = plan.Options.Concat(plan.Cells[0].Options.Where(option => !grid.Axes.Contains(option.Key)))
            .Select(option => $"\"{option.Key}\": {ExperimentJson.ValueAsJson(option.Key, option.Value)}");
        var axes = grid.Axes.Select(option =>
            $"\n    \"{option}\": [{string.Join(", ", summary.Cells.Select(cell => grid.ValueOf(cell.Index, option)).Distinct().Select(value => ExperimentJson.ValueAsJson(option, value)))}]");
        page.Section("Repeat this experiment", "Give this file, with the path of the data, to actorportfolio experiment run. The same data, options, seed and version give the same weights on any machine.")
            .Code($$"""
                {
                  "name": {{ResultWriter.Quote(plan.Name)}},
                  "data": [{{ResultWriter.Quote(data is null ? "prices.csv" : Path.GetFileName(data.Source))}}],
                  "seed": {{Cell.Digits(plan.Seed)}},
                  "repetitions": {{Cell.Digits(plan.Repetitions)}},
                  "options": { {{string.Join(", ", options)}} },
                  "grid": {{{string.Join(',', axes)}}
                  }
                }
                """)
            .Table(new Table()
                .Add("Experiment", $"{heading.Id}, {heading.Status}")
                .Add("SHA-256 of the data as read", plan.DataHash)
                .Add("Version", summary.RunsDone > 0 ? ReleaseShare.Describe(summary.Releases) : heading.Version));
    }
}
