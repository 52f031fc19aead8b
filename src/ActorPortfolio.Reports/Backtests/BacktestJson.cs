using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>The JSON of a backtest, whose parts experiments share.</summary>
internal static class BacktestJson
{
    /// <summary>Writes into an object that the caller has opened.</summary>
    public static void WriteBacktestFields(this Utf8JsonWriter json, BacktestResult result)
    {
        var hasBenchmark = result.Benchmark is not null;
        json.WriteStartArray("windows");
        foreach (var window in result.Windows)
        {
            Write(json, window, hasBenchmark);
            json.FlushIfLarge();
        }

        json.WriteEndArray();
        Write(json, "outOfSample", result.OutOfSample, hasBenchmark);
        Write(json, "equalWeight", result.EqualWeight, hasBenchmark);
        if (result.Benchmark is not null)
        {
            Write(json, "benchmark", result.Benchmark, hasBenchmark);
            json.WriteFinite("inSampleTrackingError", result.InSampleTrackingError);
        }

        json.WriteLuckTests(result);
        json.WriteFinite("inSampleSharpe", result.InSampleSharpe);
        Write(json, result.WipeOut);
        json.WriteNumber("periodsPerYear", result.PeriodsPerYear);
        json.WriteStartArray("wealth");
        for (var point = 0; point < result.OutOfSample.Wealth.Count; point++)
        {
            json.WriteStartObject();
            json.WriteDate("date", result.Dates?[point]);
            json.WriteFinite("outOfSample", result.OutOfSample.Wealth[point]);
            json.WriteFinite("equalWeight", result.EqualWeight.Wealth[point]);
            if (result.Benchmark is not null)
            {
                json.WriteFinite("benchmark", result.Benchmark.Wealth[point]);
            }

            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
        json.WriteStrings("warnings", result.Warnings);
    }

    private static void Write(Utf8JsonWriter json, WipeOut? wipeOut)
    {
        if (wipeOut is null)
        {
            json.WriteNull("wipedOut");
            return;
        }

        json.WriteStartObject("wipedOut");
        json.WriteDate("date", wipeOut.Date);
        json.WriteNumber("period", wipeOut.Period);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string name, Performance performance, bool hasBenchmark)
    {
        json.WriteStartObject(name);
        json.WriteFinite("sharpe", performance.Sharpe);
        json.WriteFinite("expectedReturn", performance.ExpectedReturn);
        json.WriteFinite("risk", performance.Risk);
        json.WriteFinite("maxDrawdown", performance.MaxDrawdown);
        json.WriteFinite("turnover", performance.Turnover);
        json.WriteFinite("growth", performance.Growth);
        json.WriteFinite("totalReturn", performance.TotalReturn);
        json.WriteFinite("costs", performance.Costs);
        json.WriteFinite("borrowCosts", performance.BorrowCosts);
        if (hasBenchmark)
        {
            var relative = performance.Relative;
            json.WriteRelativeFields(relative?.TrackingError, relative?.Beta, relative?.InformationRatio);
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, BacktestWindow window, bool hasBenchmark)
    {
        json.WriteStartObject();
        json.WriteDate("from", window.From);
        json.WriteDate("to", window.To);
        json.WriteDate("decided", window.Decided);
        json.WriteNumber("firstPeriod", window.FirstPeriod);
        json.WriteNumber("periods", window.Periods);
        json.WriteString("status", window.Status);
        json.WriteString("error", window.Error);
        json.WriteNumbers("weights", window.Weights);
        json.WriteStrings("halted", window.Halted);
        json.WriteStrings("ended", window.Ended);
        json.WriteFinite("turnover", window.Turnover);
        json.WriteFinite("cost", window.Cost);
        json.WriteFinite("borrowCost", window.BorrowCost);
        json.WriteFinite("return", window.Return);
        json.WriteFinite("sharpe", window.OutOfSampleSharpe);
        if (hasBenchmark)
        {
            json.WriteFinite("trackingError", window.TrackingError);
            json.WriteFinite("benchmarkReturn", window.BenchmarkReturn);
        }

        json.WritePropertyName("inSample");
        if (window.Result is { } result)
        {
            json.WriteStartObject();
            json.WriteResultFields(result);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNullValue();
        }

        json.WriteEndObject();
    }
}
