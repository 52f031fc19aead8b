using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>A strategy's Sharpe ratio out of sample, against equal weights and against any benchmark.</summary>
internal static class LuckTests
{
    public static IEnumerable<string> Verdicts(HeldOutResult result)
    {
        yield return Intervals.Verdict("equal weights", result.VersusEqualWeight());
        if (result.Benchmark is not null)
        {
            yield return Intervals.Verdict("the benchmark", result.VersusBenchmark());
        }
    }

    /// <summary>Writes into an object that the caller has opened.</summary>
    public static void WriteLuckTests(this Utf8JsonWriter json, HeldOutResult result)
    {
        json.WriteDifference("versusEqualWeight", result.VersusEqualWeight());
        if (result.Benchmark is not null)
        {
            json.WriteDifference("versusBenchmark", result.VersusBenchmark());
        }
    }
}
