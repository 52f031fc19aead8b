namespace ActorPortfolio.Markets;

/// <summary>The riskless asset that <c>--cash</c> adds to a market.</summary>
internal static class CashAsset
{
    public const string Name = "CASH";
}
