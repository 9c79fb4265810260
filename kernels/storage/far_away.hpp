#pragma once

namespace forcebench {

// The coordinate of slots that hold no atom: out of every atom's range, yet finite when squared in
// f32.
inline constexpr float far_away = 1e15F;

}  // namespace forcebench
