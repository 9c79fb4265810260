#pragma once

// Written by tools/fit_ewald.py. With z = (beta r)^2, erf(beta r) / r = beta V(z), and its force
// over r is beta^3 G(z). The force fits are of G and the energy fits of V.

namespace forcebench {

inline constexpr double largest_fitted_z = 16;

// Coefficients from the constant term up. The denominator's highest is 1, and is left out.
template <int Top, int Bottom>
struct RationalFit {
  static constexpr int top = Top;
  static constexpr int bottom = Bottom;
  double numerator[Top + 1];
  double denominator[Bottom];
};

// clang-format off
// Relative error 2.7e-07.
inline constexpr RationalFit<4, 6> ewald_force_f32{
    {
        188045.79500878335,
        334.0737923848567,
        4277.736377842349,
        161.42269893009308,
        13.885432685831088,
    },
    {
        249976.80742345774,
        150432.14348566203,
        42369.21316926613,
        7309.347558089411,
        818.24995099621,
        65.97020061169877,
    }};

// Relative error 2.6e-08.
inline constexpr RationalFit<5, 5> ewald_energy_f32{
    {
        30208.980306461955,
        5186.735186413528,
        1422.1476307535345,
        104.13258844999656,
        7.613425287992822,
        0.05304181226133489,
    },
    {
        26772.01237664619,
        13520.608081139575,
        3090.119654897609,
        407.4783690547505,
        31.763945113446514,
    }};

// Relative error 3.2e-17.
inline constexpr RationalFit<10, 11> ewald_force_f64{
    {
        265253423667.64526,
        17023039109.345602,
        6686936068.159906,
        760935714.6077504,
        50091607.79739875,
        6171677.303782887,
        187235.46120465436,
        15476.06621214673,
        288.4008623786556,
        10.97470577757778,
        0.03580765519533949,
    },
    {
        352612089184.1926,
        234196666928.12277,
        73847480948.8207,
        14724591601.842299,
        2080853936.3200886,
        220859234.92990068,
        18154517.46865363,
        1170515.9000257652,
        58981.884351954126,
        2264.977434760525,
        61.905897322789336,
    }};

// Relative error 1.5e-17.
inline constexpr RationalFit<10, 10> ewald_energy_f64{
    {
        -1691442470954.526,
        -283470242198.5051,
        -88410651444.11685,
        -7343684135.410709,
        -917950989.732034,
        -44177974.83356809,
        -2776847.4864220284,
        -68692.28824601817,
        -1918.4310352194354,
        0.6079110452499729,
        0.049609517357836766,
    },
    {
        -1499001860614.2454,
        -750886248072.3469,
        -178747129769.25775,
        -26692442886.32343,
        -2774701440.9498806,
        -209974193.25260365,
        -11686962.374834621,
        -466977.99204789824,
        -12278.63230300143,
        -155.50320162224563,
    }};

// clang-format on
}  // namespace forcebench
