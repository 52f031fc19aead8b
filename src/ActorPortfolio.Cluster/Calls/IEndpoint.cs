using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Calls;

/// <summary>Something that answers requests, in this process or another. Every request is safe to repeat.</summary>
internal interface IEndpoint
{
    /// <exception cref="InputException">The request was refused.</exception>
    /// <exception cref="UnavailableException">It may or may not have been carried out.</exception>
    Task<Response> CallAsync(Request request, CancellationToken cancellation = default);
}

/// <summary>The nodes that a node can call.</summary>
internal interface IPeers
{
    string Self { get; }

    /// <summary>Whichever node coordinates at the time of a call.</summary>
    IEndpoint Coordinator { get; }

    IEndpoint At(string address);
}

internal static class Responses
{
    public static Response Done => new() { Done = new Nothing() };

    public static Response RefusalFor(Exception error) => new()
    {
        Refusal = new Refusal
        {
            Message = error.Message,
            Cause = error switch
            {
                InputException => Refusal.Types.Cause.BadInput,
                UnavailableException or OperationCanceledException => Refusal.Types.Cause.Unavailable,
                _ => Refusal.Types.Cause.Internal,
            },
        },
    };

    /// <summary>Turns a refusal back into the exception that it stands for.</summary>
    public static Response OrThrow(this Response response) => response.Refusal switch
    {
        null => response,
        { Cause: Refusal.Types.Cause.BadInput } refusal => throw new InputException(refusal.Message),
        { Cause: Refusal.Types.Cause.Unavailable } refusal => throw new UnavailableException(refusal.Message),
        var refusal => throw new InvalidOperationException(refusal.Message),
    };
}
