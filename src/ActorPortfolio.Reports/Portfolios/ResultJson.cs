using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The fields of a portfolio, which frontier points and experiment runs share with <c>optimize</c>.</summary>
internal static class ResultJson
{
    /// <summary>Writes into an object that the caller has opened.</summary>
    public static void WriteResultFields(this Utf8JsonWriter json, OptimizeResult result)
    {
        json.WriteString("algorithm", result.Algorithm);
        json.WriteString("objective", result.Objective);
        json.WriteNumber("seed", result.Seed);
        if (result.Lambda is { } lambda)
        {
            json.WriteNumber("lambda", lambda);
        }

        json.WriteFinite("value", result.Value);
        if (double.IsInfinity(result.Value))
        {
            json.WriteBoolean("unbounded", true);
        }

        json.WriteFinite("sharpe", result.Sharpe);
        json.WriteFinite("expectedReturn", result.ExpectedReturn);
        json.WriteFinite("risk", result.Risk);
        json.WriteFinite("averageCorrelation", result.AverageCorrelation);
        json.WriteFinite("turnover", result.Turnover);
        if (result.TrackingError is not null)
        {
            json.WriteRelativeFields(result.TrackingError, result.Beta, result.InformationRatio);
        }

        json.WriteStartObject("weights");
        for (var i = 0; i < result.Holdings.Count; i++)
        {
            json.WriteNumber(result.Holdings[i].Asset, result.Holdings[i].Weight);
        }

        json.WriteEndObject();
        json.WriteBindingLimits(result.BindingLimits);
        json.WriteString("status", result.Status);
        json.WriteFinite("bound", result.Bound);
        json.WriteFinite("gap", result.Gap);
        json.WriteNumber("evaluations", result.Evaluations);
        json.WriteNumber("epochs", result.Epochs);
        json.WriteFinite("seconds", result.Seconds);
        json.WriteString("stoppedBy", NameOf(result.StoppedBy));
        json.WriteNumbers("parameters", result.Parameters);
        json.WriteStartObject("market");
        json.WriteMarketFields(result.Market);
        json.WriteEndObject();
        json.WriteStrings("warnings", result.Warnings);
        if (result.Trace is { } trace)
        {
            json.WriteTrace(trace);
        }
    }

    /// <summary>The fields that only a result with a benchmark has.</summary>
    public static void WriteRelativeFields(
        this Utf8JsonWriter json, double? trackingError, double? beta, double? informationRatio)
    {
        json.WriteFinite("trackingError", trackingError);
        json.WriteFinite("beta", beta);
        json.WriteFinite("informationRatio", informationRatio);
    }

    public static void WriteMarketFields(this Utf8JsonWriter json, MarketSummary market)
    {
        json.WriteNumber("assets", market.Assets);
        json.WriteNumber("periods", market.Periods);
        json.WriteDate("from", market.From);
        json.WriteDate("to", market.To);
        json.WriteNumber("periodsPerYear", market.PeriodsPerYear);
    }

    public static string NameOf(StopReason reason) => reason switch
    {
        StopReason.Epochs => "epochs",
        StopReason.TimeLimit => "time-limit",
        StopReason.Interrupted => "interrupted",
        _ => "completed",
    };
}
