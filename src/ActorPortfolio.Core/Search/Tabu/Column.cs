using ActorPortfolio.Modeling;

namespace ActorPortfolio.Search.Tabu;

/// <summary>
/// An asset in a walk. A walk keeps each asset on one side of its present holding, where every row is linear in it.
/// </summary>
/// <param name="Asset">Its number in the model.</param>
/// <param name="Floor">Its least weight while it is held.</param>
/// <param name="Cap">Its largest weight.</param>
/// <param name="IsBuying">Whether it stays above its present holding, rather than below.</param>
/// <param name="MayLeave">False for a present holding that is being added to, as its side does not reach zero.</param>
internal readonly record struct Column(int Asset, double Floor, double Cap, bool IsBuying, bool MayLeave)
{
    /// <summary>The side that a weight is on; a newcomer, of weight zero, is kept if it is held now.</summary>
    public static Column Of(Model model, int asset, double weight)
    {
        var buyIn = model.Bounds.BuyIns[asset];
        var cap = model.Bounds.Caps[asset];
        var held = model.Held[asset];
        var isBuying = held == 0 || weight > held || buyIn > held;
        return isBuying
            ? new Column(asset, Math.Max(buyIn, held), cap, IsBuying: true, MayLeave: held == 0)
            : new Column(asset, buyIn, Math.Min(cap, held), IsBuying: false, MayLeave: true);
    }

    public double SlopeIn(Row row) => row.Slopes[Asset] + (IsBuying ? row.PurchaseSlope : 0);

    public double Clamp(double weight)
    {
        var raised = weight > Floor ? weight : Floor;
        return raised < Cap ? raised : Cap;
    }
}
