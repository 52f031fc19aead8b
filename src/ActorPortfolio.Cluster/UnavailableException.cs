namespace ActorPortfolio.Cluster;

/// <summary>A node or the store cannot answer now, and may later. The message names the cause.</summary>
internal sealed class UnavailableException(string message, Exception? innerException = null) : Exception(message, innerException);
