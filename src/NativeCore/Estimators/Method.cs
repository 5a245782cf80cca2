namespace NativeCore;

/// <summary>How a probability is estimated.</summary>
public enum Method
{
    /// <summary>The fastest method that suits the problem. It needs no tuning.</summary>
    Auto,

    /// <summary>Plain counting.</summary>
    MonteCarlo,

    /// <summary>The importance sampler of Liu, Lu and Zhou 2015, for materials.</summary>
    ExcursionLevel,
}
