using ActorPortfolio.Markets;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

internal static class MarketCodec
{
    public static ByteString Encode(MarketData data) => new MarketRecord
    {
        Source = data.Source,
        Series = (MarketRecord.Types.Series)data.Kind,
        Assets = { data.Assets },
        Dated = data.Dates is not null,
        Days = { (data.Dates ?? []).Select(date => date.DayNumber) },
        Values = { data.Values },
        Warnings = { data.Warnings },
        TradedCloses = { data.TradedCloses ?? [] },
        Currencies = { data.Currencies ?? [] },
        Benchmarks = { data.Benchmarks },
    }.ToByteString();

    /// <exception cref="InputException">The bytes are no market data.</exception>
    public static MarketData Decode(ByteString bytes)
    {
        try
        {
            var record = MarketRecord.Parser.ParseFrom(bytes);
            var dates = record.Dated ? record.Days.Select(DateOnly.FromDayNumber).ToArray() : null;
            var kind = (SeriesKind)record.Series;
            var data = new MarketData(
                record.Source, kind, [.. record.Assets], dates, [.. record.Values], [.. record.Warnings])
            {
                TradedCloses = record.TradedCloses.Count > 0 ? [.. record.TradedCloses] : null,
                Currencies = record.Currencies.Count > 0 ? [.. record.Currencies] : null,
                Benchmarks = [.. record.Benchmarks],
            };
            data.Validate();
            return data;
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or ArgumentException)
        {
            throw new InputException($"The market data is damaged ({error.Message}). Submit it again.", error);
        }
    }
}
