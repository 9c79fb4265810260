#pragma once

namespace forcebench {

// A half list holds each pair once and updates both atoms; a full list holds it twice.
enum class ListKind { half, full };

}  // namespace forcebench
