using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Backtests;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Experiments;

internal static class ExperimentJson
{
    public static void Write(Utf8JsonWriter json, ExperimentHeading heading, ExperimentSummary summary)
    {
        var plan = summary.Plan;
        json.WriteStartObject();
        json.WriteString("id", heading.Id);
        json.WriteString("name", plan.Name);
        json.WriteString("status", heading.Status);
        json.WriteNumber("runsDone", summary.RunsDone);
        json.WriteNumber("runsTotal", plan.RunCount);
        json.WriteNumber("runsFailed", summary.RunsFailed);
        json.WriteNumber("seed", plan.Seed);
        json.WriteNumber("repetitions", plan.Repetitions);
        json.WriteString("dataHash", plan.DataHash);
        json.WriteString("version", heading.Version);
        json.WriteObjects("cells", summary.Cells, cell => WriteCell(json, plan, cell));
        new UnfinishedSection(heading.Unfinished).WriteField(json);
        json.WriteObjects("friedman", summary.Comparisons, comparison => WriteComparison(json, summary, comparison));
        json.WriteObjects("overTime", OverTimeSection.All(summary), section => section.WriteFields(json));
        json.WriteStrings("warnings", summary.Warnings);
        json.WriteEndObject();
    }

    /// <summary>An option's value as an experiment file would hold it: a flag, a number or text.</summary>
    public static string ValueAsJson(string option, string? text)
    {
        if (text is null)
        {
            return "null";
        }

        return OptionTable.Find(option).ValueName switch
        {
            null => bool.Parse(text) ? "true" : "false",
            "NAME" or "FILE" or "NAME|FILE" or "DATE" or "A,B,..." => ResultWriter.Quote(text),
            _ when long.TryParse(text, CultureInfo.InvariantCulture, out var whole) => Cell.Digits(whole).Exact,
            _ when double.TryParse(text, CultureInfo.InvariantCulture, out var number) => Cell.Number(number).Exact,
            _ => ResultWriter.Quote(text),
        };
    }

    private static void WriteCell(Utf8JsonWriter json, ExperimentPlan plan, CellSummary cell)
    {
        WriteOptions(json, "options", plan.OptionsOf(cell.Index).Select(option => KeyValuePair.Create(option.Key, (string?)option.Value)));
        WriteAggregates(json, [.. Measures.OfRuns(plan.HasBenchmark(cell.Index)).Select(cell.Of)]);
        json.WriteFinite("sharpePerSecond", cell.SharpePerSecond);
        json.WriteReleases(cell.Releases);
        if (cell.HeldOut is { } backtests)
        {
            WriteBacktests(json, plan, cell, backtests);
        }

        var part = plan.Validates(cell.Index) ? "fold" : "window";
        void WriteOrigin(RunOutcome outcome)
        {
            json.WriteNumber("repetition", plan.AddressOf(outcome.Run).Repetition);
            if (cell.HeldOut is not null)
            {
                json.WriteNumber(part, plan.AddressOf(outcome.Run).Window);
            }

            json.WriteString("version", outcome.Release);
        }

        json.WriteObjects("runs", cell.Outcomes.Where(outcome => outcome.Result is not null).Zip(cell.Results), run =>
        {
            WriteOrigin(run.First);
            json.WriteResultFields(run.Second);
        });
        json.WriteObjects("failures", cell.Outcomes.Where(outcome => outcome.Result is null), outcome =>
        {
            WriteOrigin(outcome);
            json.WriteNumber("seed", plan.SeedOf(plan.AddressOf(outcome.Run).Repetition));
            json.WriteString("error", outcome.Error);
        });
    }

    private static void WriteBacktests(
        Utf8JsonWriter json, ExperimentPlan plan, CellSummary cell, IReadOnlyList<HeldOutResult?> backtests)
    {
        var measures = Measures.OfBacktests(plan.HasBenchmark(cell.Index));
        json.WriteStartObject("outOfSample");
        WriteAggregates(json, [.. measures.Select(cell.Of)]);
        var ended = new List<(int Index, HeldOutResult Result)>();
        foreach (var (repetition, result) in backtests.Index())
        {
            if (result is not null)
            {
                ended.Add((repetition, result));
            }
        }

        json.WriteObjects("repetitions", ended, walk =>
        {
            json.WriteNumber("repetition", walk.Index);
            json.WriteNumber("seed", plan.SeedOf(walk.Index));
            WritePerformance(json, measures, walk.Result);
        });
        json.WriteEndObject();
        if (ended is [var (_, first), ..])
        {
            json.WriteLuckTests(first);
            json.WriteStartObject("equalWeight");
            WritePerformance(json, measures, first with { OutOfSample = first.EqualWeight });
            json.WriteEndObject();
            if (first.Benchmark is { } benchmark)
            {
                json.WriteStartObject("benchmark");
                WritePerformance(json, measures, first with { OutOfSample = benchmark });
                json.WriteEndObject();
            }
        }
    }

    private static void WritePerformance(
        Utf8JsonWriter json, IReadOnlyList<Measure<HeldOutResult>> measures, HeldOutResult backtest)
    {
        foreach (var measure in measures)
        {
            json.WriteFinite(measure.Name, measure.Of(backtest));
        }
    }

    private static void WriteAggregates(Utf8JsonWriter json, List<Aggregate> aggregates)
    {
        foreach (var statistic in Statistic.All)
        {
            json.WriteStartObject(statistic.Name);
            aggregates.ForEach(aggregate => json.WriteFinite(aggregate.Name, statistic.Of(aggregate)));
            if (aggregates.Exists(aggregate => statistic.Of(aggregate) == double.PositiveInfinity))
            {
                json.WriteBoolean("unbounded", true);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteComparison(Utf8JsonWriter json, ExperimentSummary summary, Comparison comparison)
    {
        json.WriteString("metric", ComparisonWording.FieldOf(comparison.Metric));
        json.WriteStrings("varied", comparison.Slice.Varied);
        WriteOptions(json, "fixed", comparison.Slice.Fixed);
        json.WriteNumber("blocks", comparison.Test.Blocks);
        json.WriteFinite("statistic", comparison.Test.Statistic);
        json.WriteNumber("degreesOfFreedom", comparison.Test.DegreesOfFreedom);
        json.WriteFinite("pValue", comparison.Test.PValue);
        json.WriteBoolean("identical", comparison.IsRepeated);
        json.WriteObjects("cells", comparison.Ranking, ranked =>
        {
            json.WriteNumber("cell", ranked.Cell);
            json.WriteString("label", summary.Grid.Label(ranked.Cell, comparison.Slice.Varied));
            json.WriteFinite("median", ranked.Median);
            json.WriteNumber("rankSum", ranked.RankSum);
        });
        json.WriteObjects("pairwise", comparison.Pairs, pair =>
        {
            json.WriteNumber("first", pair.First);
            json.WriteNumber("second", pair.Second);
            json.WriteFinite("pValue", pair.PValue);
            json.WriteFinite("holmPValue", pair.HolmPValue);
        });
    }

    private static void WriteOptions(
        Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, string?>> options)
    {
        json.WriteStartObject(name);
        foreach (var (option, text) in options)
        {
            json.WritePropertyName(option);
            json.WriteRawValue(ValueAsJson(option, text));
        }

        json.WriteEndObject();
    }
}
