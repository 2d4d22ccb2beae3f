using System.Runtime.InteropServices;

namespace CncAdvisor.Advising.Wear;

/// <summary>One particle, as it was stored up to version 3: the first six figures of <see cref="Particles"/>.</summary>
[StructLayout(LayoutKind.Sequential, Size = 6 * sizeof(float))]
public struct Particle;

/// <summary>What one particle makes of one load signal, as it was stored up to version 3: the figures of <see cref="LoadBeliefs"/>.</summary>
[StructLayout(LayoutKind.Sequential, Size = 10 * sizeof(float))]
public struct LoadBelief;
